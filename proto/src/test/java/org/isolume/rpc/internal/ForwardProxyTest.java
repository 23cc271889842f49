package org.isolume.rpc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwardProxyTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "qa.example.org|example.org|true",
        "QA.example.org|other, .EXAMPLE.org|true",
        "qa.example.org|*.example.org|true",
        "qa.example.org|qa.example.org:443|true",
        "qa.example.org|*|true",
        "qa.example.org|ample.org|false",
        "qa.example.org|''|false",
        "10.1.2.3|10.0.0.0/8|true",
        "11.1.2.3|10.0.0.0/8|false",
        "10.1.2.3|0.0.0.0/0|true",
        "10.1.2.3|10.1.2.4/32|false",
        "[fd00::1]|fd00::1|true"
      })
  void noProxyExemptsDomainsAddressesAndNetworks(String host, String exempt, boolean direct) {
    assertThat(ForwardProxy.of(Map.of("https_proxy", "proxy:3128", "NO_PROXY", exempt), host))
        .isEqualTo(direct ? ForwardProxy.NONE : new ForwardProxy("proxy", 3128, "", ""));
  }

  @Test
  void aPasswordMayHoldAnythingAndIsNeverShown() {
    assertThat(ForwardProxy.parse("proxy", "http://AD%5Cann:a+b@c:d%20100%@proxy:8080/"))
        .isEqualTo(new ForwardProxy("proxy", 8080, "AD\\ann", "a+b@c:d 100%"))
        .hasToString("proxy:8080");
    for (String wrong :
        List.of(
            "socks5://ann:secret@proxy:1080",
            "http://ann:secret@proxy:99999",
            "http://ann:secret@")) {
      assertThatThrownBy(() -> ForwardProxy.parse("HTTPS_PROXY", wrong))
          .hasMessageStartingWith("HTTPS_PROXY takes")
          .hasMessageNotContaining("secret");
    }
  }
}
