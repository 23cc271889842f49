package org.isolume.gateway.rest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class ContractCommentsTest {
  @Test
  void aCommentGoesToTheDeclarationThatItTouches() {
    String source =
        """
        option java_package = "http://{;";

        service S {
          // About a section.

          rpc Bare(M) returns (M);
          // Two lines; with { and
          // }.
          rpc Long(M)
              returns (stream M);
        }
        // Outer.
        message M {
          enum E {
            A = 0; // Trailing.
            B = 1;
          }
          message Empty {}
          oneof choice {
            // Inside a oneof.
            string message = 1 [deprecated = true];
          }
          // A map.
          map<string, int32> counts = 2;
        }
        """;
    Map<String, String> expected =
        Map.of(
            "p.S.Long", "Two lines; with { and\n}.",
            "p.M", "Outer.",
            "p.M.E.A", "Trailing.",
            "p.M.message", "Inside a oneof.",
            "p.M.counts", "A map.");
    assertThat(ContractComments.parse("p", source)).isEqualTo(expected);
    assertThat(ContractComments.parse("p", source.replace("\n", "\r\n"))).isEqualTo(expected);
  }
}
