package dev.reweave.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.node.relay.Mailboxes;
import dev.reweave.protocol.Envelopes;
import dev.reweave.web.BoundedHttp;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import dev.reweave.web.Problems;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * The routes of the protocol, which need no token. Agents spend most of their time here, so they
 * answer as the first filter; the mappings only document them.
 */
@RestController
@Order(Ordered.HIGHEST_PRECEDENCE)
@Tag(name = "Protocol", description = "For the supervisor and other nodes")
class MessageRoute implements Filter {
  private static final Pattern ANSWER =
      Pattern.compile(Mailboxes.ANSWERS + "([\\w-]+)/(200|204|[45]\\d\\d)");

  private final Inbox inbox;
  private final Mailboxes mailboxes;
  private final LimitedLog faults = LimitedLog.forFaults(MessageRoute.class);

  MessageRoute(Inbox inbox, Mailboxes mailboxes) {
    this.inbox = inbox;
    this.mailboxes = mailboxes;
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    try {
      route(request, response, chain);
    } catch (ServletException | Error fault) {
      // Tomcat would log an Error and carry on, with the node in an unknown state.
      Thread thread = Thread.currentThread();
      Causes.find(fault, Error.class)
          .ifPresent(
              error -> thread.getUncaughtExceptionHandler().uncaughtException(thread, error));
      throw fault;
    }
  }

  private void route(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest post = (HttpServletRequest) request;
    String uri = post.getRequestURI();
    String path =
        post.getMethod().equals("POST") && uri.startsWith(post.getContextPath())
            ? uri.substring(post.getContextPath().length())
            : "";
    Matcher answer = ANSWER.matcher(path);
    if (!path.equals(Envelopes.PATH) && !answer.matches()) {
      chain.doFilter(request, response);
      return;
    }
    try {
      if (path.equals(Envelopes.PATH)) {
        deliverMessage(post, (HttpServletResponse) response);
      } else {
        deliverAnswer(
            answer.group(1),
            Integer.parseInt(answer.group(2)),
            post,
            (HttpServletResponse) response);
      }
    } catch (Problem problem) {
      problem.writeTo((HttpServletResponse) response);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    } catch (IOException | RuntimeException fault) {
      // Tomcat would log a stack trace for each, as often as a stranger likes.
      Problem problem = logged(fault, post.getRemoteAddr());
      if (!response.isCommitted()) {
        problem.writeTo((HttpServletResponse) response);
      }
    }
  }

  @PostMapping(Envelopes.PATH)
  @Operation(
      summary = "Deliver a signed message",
      description =
          "Needs the signature alone, and no token. The protocol page of the manual defines the"
              + " bytes.")
  @RequestBody(
      required = true,
      content = @Content(mediaType = "text/plain", schema = @Schema(type = "string")))
  @ApiResponse(
      responseCode = "200",
      description = "A signed reply",
      content = @Content(mediaType = "text/plain", schema = @Schema(type = "string")))
  @ApiResponse(responseCode = "204", description = "No reply, or none yet")
  @Problems({
    ProblemCode.INVALID_REQUEST,
    ProblemCode.INVALID_STATE,
    ProblemCode.TOO_LARGE,
    ProblemCode.BUSY,
    ProblemCode.NOT_FOUND,
    ProblemCode.UNAVAILABLE,
    ProblemCode.NOT_CONNECTED
  })
  void deliverMessage(HttpServletRequest request, HttpServletResponse response)
      throws IOException, InterruptedException {
    String sender = request.getRemoteAddr();
    CompletableFuture<BoundedHttp.Answer> answer =
        inbox
            .answer(request.getInputStream(), sender)
            .exceptionally(
                fault ->
                    Causes.find(fault, Problem.class)
                        .orElseGet(() -> logged(fault, sender))
                        .toAnswer());
    if (answer.isDone()) {
      write(answer.join(), response);
    } else {
      writeWhenDone(answer, request.startAsync());
    }
  }

  @PostMapping(Mailboxes.ANSWERS + "{call}/{status}")
  @Operation(
      summary = "Answer a fetched call",
      description = "For outbound-only members. Needs the call's secret id alone, and no token.")
  @RequestBody(content = @Content(mediaType = "text/plain", schema = @Schema(type = "string")))
  @ApiResponse(responseCode = "204", description = "The answer is passed on")
  @Problems({ProblemCode.NOT_FOUND, ProblemCode.TOO_LARGE, ProblemCode.BUSY})
  void deliverAnswer(
      @PathVariable String call,
      @PathVariable int status,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    inbox.requireWithinRate(request.getRemoteAddr());
    mailboxes.answer(call, status, request.getInputStream());
    response.setStatus(HttpServletResponse.SC_NO_CONTENT);
  }

  /** On a thread of the server's, since a slow reader must not hold up whoever has the answer. */
  @SuppressWarnings("FutureReturnValueIgnored") // It fails only if the caller has gone.
  private static void writeWhenDone(
      CompletableFuture<BoundedHttp.Answer> answer, AsyncContext waiting) {
    // Each answer has a time limit of its own.
    waiting.setTimeout(0);
    answer.thenAccept(
        done ->
            waiting.start(
                () -> {
                  try {
                    write(done, (HttpServletResponse) waiting.getResponse());
                    waiting.complete();
                  } catch (IOException | IllegalStateException callerHasGone) {
                    // The server ends the request itself, and the caller will repeat it.
                  }
                }));
  }

  private static void write(BoundedHttp.Answer answer, HttpServletResponse response)
      throws IOException {
    response.setStatus(answer.status());
    if (answer.status() != HttpServletResponse.SC_NO_CONTENT) {
      byte[] bytes = answer.body().getBytes(UTF_8);
      response.setContentType(
          answer.status() == HttpServletResponse.SC_OK
              ? "text/plain;charset=UTF-8"
              : MediaType.APPLICATION_PROBLEM_JSON_VALUE);
      response.setContentLength(bytes.length);
      response.getOutputStream().write(bytes);
    }
  }

  private Problem logged(Throwable fault, String sender) {
    faults.write("A message from {} could not be handled: {}", sender, fault.toString());
    return new Problem(
        ProblemCode.INTERNAL_ERROR,
        "The message could not be handled. The node's log has the cause.");
  }
}
