package dev.reweave.http.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxySettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | hub.example | true",
        "'' | 127.0.0.1 | false",
        "'' | [::1] | false",
        "* | hub.example | false",
        "other, .example | hub.example | false",
        "example | hub.example | false",
        "ample | hub.example | true",
        "HUB.example:443 | hub.example | false",
        "hub.example:80 | hub.example | true",
        "10.0.0.0/8 | 10.1.2.3 | false",
        "10.0.0.0/8 | 11.1.2.3 | true",
        "fd00::/8 | [fd12::1] | false",
        "10.0.0.0/8 | hub.example | true"
      })
  void noProxyExemptsHosts(String exempt, String host, boolean proxied) throws IOException {
    ProxySettings settings =
        new ProxySettings(Map.of("HTTPS_PROXY", "proxy:3128", "no_proxy", exempt));
    assertThat(settings.proxyFor("https", host, 443))
        .isEqualTo(Optional.of(URI.create("http://proxy:3128")).filter(any -> proxied));
    assertThat(settings.proxyFor("http", host, 443)).isEmpty();
  }

  @Test
  void proxyOfAnotherKindIsRefusedWithoutItsPassword() {
    assertThatThrownBy(
            () ->
                new ProxySettings(Map.of("http_proxy", "socks5://ann:secret@proxy"))
                    .proxyFor("http", "hub", 80))
        .hasMessage("http_proxy must be a URL such as http://proxy:3128");
  }
}
