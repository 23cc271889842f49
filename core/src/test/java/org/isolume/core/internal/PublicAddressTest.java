package org.isolume.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublicAddressTest {
  @ParameterizedTest
  @CsvSource({
    "HTTPS://QA.example.org:443/, https://qa.example.org",
    "http://qa:443, http://qa:443",
    "https://[::1]:8443, https://[::1]:8443"
  })
  void aUrlIsWrittenAsABrowserWritesItsOrigin(String given, String origin) {
    assertThat(new PublicAddress(given, "").link("/alerts")).contains(origin + "/alerts");
  }

  @ParameterizedTest
  @CsvSource({
    "https://example.org/isolume, '', has a path",
    "qa.example.org, '', takes an address",
    "https://ann@qa, '', takes an address",
    "https://qa:65536, '', takes an address",
    "'', qa.example.org, takes HOST:PORT",
    "'', 'qa:1; reboot', takes HOST:PORT"
  })
  void whatCannotWorkIsRefusedWithTheReason(String url, String grpc, String reason) {
    assertThatThrownBy(() -> new PublicAddress(url, grpc)).hasMessageContaining(reason);
  }
}
