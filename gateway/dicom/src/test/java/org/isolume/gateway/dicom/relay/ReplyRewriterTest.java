package org.isolume.gateway.dicom.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplyRewriterTest {
  private static final String THEIRS = "http://pacs:8042/dicom-web";
  private static final String OURS = "https://qa.example.org/dicom-web";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          http://pacs:8042/dicom-web/studies/1 | OURS/studies/1
          https://PACS:8042/dicom-web: more    | OURS: more
          http:\\/\\/pacs:8042\\/dicom-web\\/studies | OURS\\/studies
          http://alias:80/rs/studies           | OURS/studies
          http://alias/rs                      | OURS
          http://pacs:8042/dicom-web2/studies  | http://pacs:8042/dicom-web2/studies
          http://other:8042/dicom-web/studies  | http://other:8042/dicom-web/studies
          """)
  void onlyThePacsOwnAddressChanges(String given, String expected) {
    String text = ("\"" + given + "\",").repeat(20) + given;
    assertInAnyPieces(
        "application/dicom+json", text, text.replace(given, expected.replace("OURS", OURS)));
  }

  @Test
  void headersAndMetadataChangeAndAnInstanceThatHoldsTheAddressDoesNot() {
    String body =
        """
        --edge\r
        Content-Type: application/dicom\r
        Content-Length: 40\r
        Content-Location: %1$s/studies/1\r
        \r
        \0\377\r\n--edg http://pacs:8042/dicom-web\r
        \r
        --edge\r
        content-type: application/dicom+xml%2$s\r
        \r
        <BulkData uri="%1$s/studies/1"/>%1$s\r
        --edge\r
        \r
        http://pacs:8042/dicom-web\r
        --edge--\r
        """;
    for (String preamble : List.of("", "\r\n", "ignored\r\n")) {
      assertInAnyPieces(
          "multipart/related; type=\"application/dicom+xml\"; boundary=\"edge\"",
          preamble + body.formatted(THEIRS, "\r\nContent-Length: 9"),
          preamble + body.formatted(OURS, ""));
    }
    assertInAnyPieces("application/octet-stream", THEIRS, THEIRS);
  }

  @Test
  void headersThatNeverEndAreNotHeldWithoutLimit() {
    ReplyRewriter rewriter = rewriter("multipart/related; boundary=edge");
    assertThatThrownBy(() -> rewriter.next("--edge\r\n" + "x".repeat(100_000)))
        .hasMessageContaining("do not end");
  }

  private static void assertInAnyPieces(String type, String text, String expected) {
    Random random = new Random(19);
    for (int longest = 1; longest < 400; longest++) {
      ReplyRewriter rewriter = rewriter(type);
      StringBuilder out = new StringBuilder();
      for (int at = 0; at < text.length(); ) {
        int end = Math.min(text.length(), at + 1 + random.nextInt(longest));
        out.append(rewriter.next(text.substring(at, end)));
        at = end;
      }
      assertThat(out + rewriter.finish()).isEqualTo(expected);
    }
  }

  private static ReplyRewriter rewriter(String type) {
    return new ReplyRewriter(
        type,
        new AddressRewriter(
            AddressRewriter.pattern(List.of(THEIRS + "/", "https://alias:443/rs")),
            THEIRS.length(),
            OURS));
  }
}
