package dev.reweave.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Utf8;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import dev.reweave.web.Problems;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * The one signed route. Limits apply before any signature is checked. Agents spend most of their
 * time here, so it answers as the first filter; the mapping only documents it.
 */
@RestController
@Order(Ordered.HIGHEST_PRECEDENCE)
@Tag(name = "Protocol", description = "For the supervisor and other nodes")
class MessageRoute implements Filter {
  private final Envelopes envelopes;
  private final DurableNode durable;
  private final Outbox outbox;
  private final Rejections rejections;
  private final FolderHealth disk;
  private final CopyHealth copies;
  private final LimitedLog faults = LimitedLog.forFaults(MessageRoute.class);
  private final int perSecond;

  /** Messages from each address in the second since its first. */
  private final Cache<String, AtomicInteger> recent =
      Caffeine.newBuilder()
          .expireAfterWrite(Duration.ofSeconds(1))
          .maximumSize(10_000)
          .executor(Runnable::run)
          .build();

  MessageRoute(
      Envelopes envelopes,
      DurableNode durable,
      Outbox outbox,
      Rejections rejections,
      FolderHealth disk,
      CopyHealth copies,
      AgentSettings settings) {
    this.disk = disk;
    this.copies = copies;
    this.envelopes = envelopes;
    this.durable = durable;
    this.outbox = outbox;
    this.rejections = rejections;
    perSecond = settings.messagesPerSecond();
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
    if (!(request instanceof HttpServletRequest post
        && post.getMethod().equals("POST")
        && post.getRequestURI().equals(post.getContextPath() + Envelopes.PATH))) {
      chain.doFilter(request, response);
      return;
    }
    try {
      deliverMessage(post, (HttpServletResponse) response);
    } catch (Problem problem) {
      problem.writeTo((HttpServletResponse) response);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    } catch (IOException | RuntimeException fault) {
      // Tomcat would log a stack trace for each, as often as a stranger likes.
      faults.write(
          "A message from {} could not be handled: {}", post.getRemoteAddr(), fault.toString());
      if (!response.isCommitted()) {
        new Problem(
                ProblemCode.INTERNAL_ERROR,
                "The message could not be handled. The node's log has the cause.")
            .writeTo((HttpServletResponse) response);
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
    ProblemCode.BUSY
  })
  void deliverMessage(HttpServletRequest request, HttpServletResponse response)
      throws IOException, InterruptedException {
    Delivery delivery = opened(request);
    Message message = delivery.message();
    copies.requireNotHalted();
    if (message instanceof Message.Survey) {
      // A report would pass the node off as able to take a step.
      disk.requireUsable();
    }
    // Every other reply is ready when the message has been handled.
    boolean mayWait =
        message instanceof Message.Order
            || message instanceof Message.Prepare
            || message instanceof Message.Hello
            || message instanceof Message.Commit;
    Optional<String> reply = outbox.replyTo(delivery, mayWait, () -> durable.receive(delivery));
    // This very message may have halted the node.
    copies.requireNotHalted();
    if (reply.isEmpty()) {
      response.setStatus(HttpServletResponse.SC_NO_CONTENT);
      return;
    }
    byte[] bytes = reply.get().getBytes(UTF_8);
    response.setContentType("text/plain;charset=UTF-8");
    response.setContentLength(bytes.length);
    response.getOutputStream().write(bytes);
  }

  private Delivery opened(HttpServletRequest request) throws IOException {
    if (recent.get(request.getRemoteAddr(), address -> new AtomicInteger()).incrementAndGet()
        > perSecond) {
      throw refused(
          request,
          "RATE_LIMIT",
          ProblemCode.BUSY,
          "This node takes " + perSecond + " messages a second from one address.");
    }
    byte[] body = request.getInputStream().readNBytes(Envelopes.MAX_PEER_BYTES + 1);
    if (body.length > Envelopes.MAX_PEER_BYTES) {
      throw refused(
          request,
          "TOO_LARGE",
          ProblemCode.TOO_LARGE,
          "A message has at most " + Envelopes.MAX_PEER_BYTES + " bytes.");
    }
    Delivery delivery;
    try {
      delivery = envelopes.open(Utf8.decode(body));
    } catch (CharacterCodingException notText) {
      throw refused(
          request,
          Envelopes.Invalid.Cause.MALFORMED.name(),
          ProblemCode.INVALID_REQUEST,
          "A message must be valid UTF-8.");
    } catch (Envelopes.Invalid invalid) {
      throw refused(
          request,
          invalid.kind().name(),
          ProblemCode.INVALID_REQUEST,
          String.valueOf(invalid.getMessage()));
    }
    Message message = delivery.message();
    if ((message instanceof Message.Order
            || message instanceof Message.Survey
            || message instanceof Message.Validate
            || message instanceof Message.Forwarded)
        && !delivery.from().equals(durable.node().settings().supervisorKey())) {
      throw refused(
          request,
          "NOT_THE_SUPERVISOR",
          ProblemCode.INVALID_REQUEST,
          "This node has pinned another supervisor key. Its operator can change"
              + " reweave.node.supervisor-key.");
    }
    return delivery;
  }

  private Problem refused(
      HttpServletRequest request, String reason, ProblemCode code, String detail) {
    rejections.noteMessage(reason, request.getRemoteAddr(), detail);
    return new Problem(code, detail);
  }
}
