package org.isolume.gateway.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StowReplyTest {
  private static final InstanceHeader SENT =
      new InstanceHeader("1.2.3", "1.2.3.4.5", DicomFile.EXPLICIT_LITTLE_ENDIAN);

  @ParameterizedTest
  @CsvSource({
    "409, 273, delivered",
    "409, 45070, delivered",
    "409, 45071, PASSING",
    "409, 42752, PASSING",
    "409, 272, UNKNOWN",
    "202, 272, UNKNOWN",
    "409, 43264, PERMANENT",
    "409, 290, PERMANENT",
    "403, 292, outage",
    "504, 272, outage"
  })
  void theFailureReasonDecidesInJsonAndInXml(int status, int reason, String expected) {
    String json =
        """
        {"00081198": {"vr": "SQ", "Value": [{"00081155": {"vr": "UI", "Value": ["1.2.3.4.5"]},
          "00081197": {"vr": "US", "Value": [ %d ]}}]}}""";
    String xml =
        """
        <DicomAttribute tag="00081155" vr="UI"><Value number="1">1.2.3.4.5</Value></DicomAttribute>
        <DicomAttribute tag="00081197" vr="US"> <Value number="1">%d</Value></DicomAttribute>""";
    for (String body : List.of(json, xml)) {
      assertThat(outcome(status, body.replace("%d", String.valueOf(reason)))).startsWith(expected);
    }
  }

  @Test
  void thePacsOwnReasonIsShownAndKeptOutOfTheMessage() {
    String comment =
        """
        {"00000902": {"vr": "LO", "Value": ["Study of Doe is locked"]}, "00081197": {"vr": "US", "Value": [292]}}""";
    assertThat(outcome(409, comment)).contains("failure reason 0124", "(Study of Doe is locked)");
    assertThat(outcome(403, "<h1>Licence\nexpired</h1>"))
        .startsWith("outage")
        .endsWith("(Licence expired)");
    assertThatThrownBy(() -> new StowReply("pacs", 409, comment).requireStored(SENT))
        .hasMessageNotContaining("Doe");
  }

  @Test
  void aReplyThatDoesNotNameTheInstanceDeliversNothing() {
    assertThat(outcome(200, "<html>Sign in</html>")).startsWith("UNKNOWN");
    assertThat(outcome(409, "{\"00081197\": {\"vr\": \"US\", \"Value\": [273]}}"))
        .startsWith("UNKNOWN");
    assertThat(outcome(200, "{\"00081155\": {\"vr\": \"UI\", \"Value\": [\"1.2.3.4.5\"]}}"))
        .isEqualTo("delivered");
  }

  private static String outcome(int status, String body) {
    try {
      new StowReply("pacs", status, body).requireStored(SENT);
      return "delivered";
    } catch (Forwarder.Refused e) {
      return e.kind() + " " + e.withTheirWords();
    } catch (Forwarder.Unreachable e) {
      return "outage " + e.withTheirWords();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
