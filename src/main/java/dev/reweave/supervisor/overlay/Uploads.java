package dev.reweave.supervisor.overlay;

import dev.reweave.format.Reading;
import dev.reweave.format.TopologyReader;
import dev.reweave.format.text.Limits;
import dev.reweave.host.Secrets;
import dev.reweave.refusal.Refusal;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.LongConsumer;
import org.springframework.stereotype.Component;

/**
 * Reads the topology or target in a request: its raw body, or the one file of a multipart upload.
 */
@Component
public class Uploads {
  private final Limits limits;

  /** A body as it was read, with a digest of its bytes. */
  public record Upload(Reading reading, String digest) {}

  private final HeapBudget heap;

  Uploads(LimitSettings settings, HeapBudget heap) {
    this.heap = heap;
    limits = settings.toLimits();
  }

  public Upload read(
      HttpServletRequest request, ReadParameters parameters, boolean directedByDefault)
      throws IOException {
    try (HeapBudget.Share share = heap.emptyShare()) {
      return read(request, parameters, directedByDefault, share);
    }
  }

  /** The same, counting the result against a share that the caller keeps while it uses it. */
  public Upload read(
      HttpServletRequest request,
      ReadParameters parameters,
      boolean directedByDefault,
      HeapBudget.Share share)
      throws IOException {
    MessageDigest digest = Secrets.sha256();
    try (InputStream body = new DigestInputStream(bodyOf(request), digest)) {
      Reading reading =
          TopologyReader.read(
              body, parameters.toOptions(directedByDefault), limits, share::growNow);
      return new Upload(reading, HexFormat.of().formatHex(digest.digest()));
    }
  }

  /** Reads another kind of file than a topology. */
  public <T> T read(HttpServletRequest request, HeapBudget.Share share, Parser<T> parser)
      throws IOException {
    try (InputStream body = bodyOf(request)) {
      return parser.read(body, limits, share::growNow);
    }
  }

  /** It tells {@code heap} how many more bytes it is about to need. */
  public interface Parser<T> {
    T read(InputStream body, Limits limits, LongConsumer heap) throws IOException;
  }

  private static InputStream bodyOf(HttpServletRequest request) throws IOException {
    if (!String.valueOf(request.getContentType())
        .toLowerCase(Locale.ROOT)
        .startsWith("multipart/")) {
      return request.getInputStream();
    }
    List<Part> files;
    try {
      files =
          request.getParts().stream().filter(part -> part.getSubmittedFileName() != null).toList();
    } catch (ServletException notMultipart) {
      throw Refusal.invalid("The upload cannot be read: " + notMultipart.getMessage());
    }
    if (files.size() != 1) {
      throw Refusal.invalid(
          "The upload holds "
              + files.size()
              + " files. Send exactly one, as in curl -F file=@topology.json.");
    }
    return files.get(0).getInputStream();
  }
}
