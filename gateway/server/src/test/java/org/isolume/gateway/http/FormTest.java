package org.isolume.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import org.junit.jupiter.api.Test;

class FormTest {
  private static final String TYPE = "multipart/form-data; boundary=XyZ";
  private static final ByteString FILE =
      ByteString.copyFrom(new byte[] {-1, 0, '\r', '\n', '-', '-', 'X', '\r', '\n'});
  private static final ByteString BODY =
      ByteString.copyFrom(
              """
              --XyZ
              Content-Disposition: form-data; name="note"

              å
              --XyZ
              Content-Disposition: form-data; name="none"; filename=""


              --XyZ
              Content-Disposition: form-data; filename="måling.xlsx"; name="file"
              Content-Type: application/octet-stream

              """
                  .replace("\n", "\r\n"),
              UTF_8)
          .concat(FILE)
          .concat(ByteString.copyFromUtf8("\r\n--XyZ--"));

  @Test
  void anUploadKeepsItsBytesAndItsName() {
    Form form = decode(TYPE, BODY);
    assertThat(form.text("note")).isEqualTo("å");
    assertThat(form.fields()).contains(new Form.Field("file", "måling.xlsx", FILE));
  }

  @Test
  void anUploadThatIsCutAnywhereIsRefused() {
    for (int length = 0; length < BODY.size(); length++) {
      ByteString cut = BODY.substring(0, length);
      assertThatThrownBy(() -> decode(TYPE, cut)).isInstanceOf(HttpProblem.class);
    }
  }

  @Test
  void brokenEscapesAndEndlessFieldsAreRefused() {
    String type = "application/x-www-form-urlencoded";
    assertThatThrownBy(() -> decode(type, ByteString.copyFromUtf8("a=%z")))
        .hasMessageContaining("%-escape");
    assertThatThrownBy(() -> decode(type, ByteString.copyFromUtf8("a=1&".repeat(6_000))))
        .hasMessageContaining("5000 fields");
  }

  private static Form decode(String type, ByteString body) {
    return Form.decode(type, body.toByteArray());
  }
}
