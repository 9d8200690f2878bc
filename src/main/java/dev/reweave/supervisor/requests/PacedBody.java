package dev.reweave.supervisor.requests;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.apache.coyote.InputBuffer;
import org.apache.tomcat.util.net.ApplicationBufferHandler;
import org.apache.tomcat.util.net.SocketWrapperBase;

/**
 * A request's body, which must keep a least rate. A timeout alone would start again with each byte.
 */
final class PacedBody implements InputBuffer, AutoCloseable {
  static final int LEAST_BYTES_PER_SECOND = 1024;

  private final InputBuffer body;
  private final SocketWrapperBase<?> socket;
  private final long usualTimeout;
  private final long graceNanos;

  /** How much longer the client may be waited for. Each byte earns some, up to the grace. */
  private long creditNanos;

  PacedBody(InputBuffer body, SocketWrapperBase<?> socket, Duration grace) {
    this.body = body;
    this.socket = socket;
    usualTimeout = socket.getReadTimeout();
    graceNanos = grace.toNanos();
    creditNanos = graceNanos;
  }

  @Override
  public int doRead(ApplicationBufferHandler into) throws IOException {
    if (creditNanos <= 0) {
      throw new SocketTimeoutException("The body arrives too slowly");
    }
    socket.setReadTimeout(1 + TimeUnit.NANOSECONDS.toMillis(creditNanos));
    long began = System.nanoTime();
    int read = 0;
    try {
      read = body.doRead(into);
      return read;
    } finally {
      long earned = TimeUnit.SECONDS.toNanos(Math.max(0, read)) / LEAST_BYTES_PER_SECOND;
      creditNanos = Math.min(graceNanos, creditNanos - (System.nanoTime() - began) + earned);
    }
  }

  @Override
  public int available() {
    return body.available();
  }

  @Override
  public void close() {
    socket.setReadTimeout(usualTimeout);
  }
}
