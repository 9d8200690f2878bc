package dev.reweave.host;

import static java.util.Objects.requireNonNullElse;

import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.security.cert.CertificateException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.apache.hc.core5.http.NoHttpResponseException;

/** Looks through the exceptions that libraries wrap around a fault. */
public final class Causes {
  /** A chain of causes may be a cycle. */
  private static final int MAX_DEPTH = 32;

  private Causes() {}

  /** The fault itself, and then its causes from the outside in. */
  public static Stream<Throwable> chainOf(Throwable fault) {
    return Stream.iterate(fault, Objects::nonNull, Throwable::getCause).limit(MAX_DEPTH);
  }

  /** The innermost cause of a type. */
  public static <T extends Throwable> Optional<T> find(Throwable fault, Class<T> type) {
    return chainOf(fault).filter(type::isInstance).map(type::cast).reduce((outer, inner) -> inner);
  }

  /** What the innermost cause says, in words for an operator. */
  public static String describe(Throwable fault) {
    Throwable root = find(fault, Throwable.class).orElse(fault);
    if (root instanceof NoSuchFileException absent) {
      return "There is no file " + absent.getFile();
    }
    if (root instanceof AccessDeniedException denied) {
      return "No permission for " + denied.getFile();
    }
    if (root instanceof FileAlreadyExistsException taken) {
      return taken.getFile() + " is in the way; move it, or choose another path";
    }
    if (root instanceof UnknownHostException) {
      return "The host name is unknown: " + root.getMessage();
    }
    return requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
  }

  public static boolean isUntrustedCertificate(Throwable fault) {
    return find(fault, CertificateException.class).isPresent()
        || find(fault, SSLPeerUnverifiedException.class).isPresent();
  }

  /** Whether a call failed only as one to a host that sleeps or restarts does. */
  public static boolean isPlainSilence(Throwable fault) {
    return find(fault, SSLException.class).isEmpty()
        && chainOf(fault)
            .anyMatch(
                cause ->
                    cause instanceof SocketException
                        || cause instanceof SocketTimeoutException
                        || cause instanceof NoHttpResponseException);
  }
}
