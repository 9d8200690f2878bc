package dev.reweave.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.Stream;
import org.apache.hc.core5.http.NameValuePair;
import org.apache.hc.core5.http.message.BasicNameValuePair;
import org.apache.hc.core5.net.PercentCodec;
import org.apache.hc.core5.net.URIBuilder;
import org.jspecify.annotations.Nullable;

/** A URL's query. */
public record Query(List<NameValuePair> pairs) {
  public Query() {
    this(List.of());
  }

  /** Leaves a null value out, and repeats the name for each element of a list. */
  public Query with(String name, @Nullable Object value) {
    Stream<?> values = value instanceof List<?> many ? many.stream() : Stream.ofNullable(value);
    return new Query(
        Stream.concat(
                pairs.stream(),
                values.map(one -> new BasicNameValuePair(name, String.valueOf(one))))
            .toList());
  }

  public Query withFlag(String name, boolean set) {
    return with(name, set ? "true" : null);
  }

  /** Text as one segment of a path. */
  public static String encoded(String text) {
    return PercentCodec.encode(text, UTF_8);
  }

  @Override
  public String toString() {
    return new URIBuilder().addParameters(pairs).toString();
  }
}
