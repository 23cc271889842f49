package org.isolume.integration.dashboard;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Needs;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How paths, forms and uploads reach the dashboard's controllers, and their limits. */
class DashboardBindingTest {
  private static final String URL_ENCODED = "application/x-www-form-urlencoded";
  private static final String MULTIPART = "multipart/form-data; boundary=edge";

  private static Product product;
  private static String readings;

  @BeforeAll
  static void start(@TempDir Path data) throws IOException {
    product = Product.start(data);
    readings = Files.readString(Needs.checkout().resolve("examples/readings.csv"));
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void anUploadKeepsItsBytesAndItsName() {
    assertThat(upload("/check", "Läsrum 2.csv", readings.getBytes(UTF_16), "").body())
        .contains("<strong>Pass", "Läsrum 2.csv");
  }

  @Test
  void aFileInputThatWasLeftEmptyIsNoFile() {
    assertThat(upload("/check", "", new byte[0], readings).body()).contains("<strong>Pass");
  }

  @Test
  void aRefusedUploadComesBackWithWhatWasTyped() {
    HttpResponse<String> refused = upload("/check", "a.csv", readings.getBytes(UTF_8), "0,½");

    assertThat(refused.statusCode()).isEqualTo(400);
    assertThat(refused.body()).contains("not both", "0,½</textarea>");
  }

  @Test
  void aPolicyIsUploadedAsJson() {
    HttpResponse<String> refused = upload("/policies/diagnostic", "p.json", new byte[] {'['}, "");

    assertThat(refused.statusCode()).isEqualTo(400);
    assertThat(refused.body()).contains("p.json is not a policy as JSON");
  }

  @Test
  void readingsMayBeLargerThanOtherForms() {
    String large = "x".repeat(2 << 20);

    assertThat(upload("/check", "a.csv", large.getBytes(UTF_8), large).body()).contains("not both");
    assertThat(post("/sites", URL_ENCODED, BodyPublishers.ofString("name=" + large)).statusCode())
        .isEqualTo(413);
  }

  @Test
  void anEmptyBodyIsAFormWithNoFields() {
    assertThat(post("/admin/archive", URL_ENCODED, BodyPublishers.noBody()).body())
        .contains("The history is intact");
  }

  @Test
  void aBodyThatIsNoFormIsBadInput() {
    assertThat(post("/sites", "application/json", BodyPublishers.ofString("{}")).statusCode())
        .isEqualTo(400);
  }

  @Test
  void aFormWhoseLastFieldIsCutOffGetsNoVerdict() {
    String part = "--edge\r\nContent-Disposition: form-data; name=";
    String cut = part + "\"pasted\"\r\n\r\n" + readings + "\r\n" + part + "\"ambi";

    assertThat(post("/check", MULTIPART, BodyPublishers.ofString(cut)).statusCode()).isEqualTo(400);
  }

  @Test
  void aPathVariableIsDecodedOnce() {
    assertThat(get("/policies/a%2Bb%2541.c").body()).contains("a+b%41.c");
  }

  @Test
  void anAssetNeedsNoCredentialsAndIsRevalidatedByItsTag() {
    HttpRequest.Builder request = HttpRequest.newBuilder(product.http("/assets/dashboard.css"));
    String tag = Product.send(request).headers().firstValue("ETag").orElseThrow();

    assertThat(Product.send(request.header("If-None-Match", tag)).statusCode()).isEqualTo(304);
    assertThat(get("/assets/other.css").statusCode()).isEqualTo(404);
  }

  private static HttpResponse<String> get(String path) {
    return Product.send(product.request(Role.ROLE_VIEWER, path));
  }

  private static HttpResponse<String> upload(String path, String name, byte[] file, String pasted) {
    String part = "--edge\r\nContent-Disposition: form-data; name=";
    String before =
        part
            + "\"file\"; filename=\""
            + name
            + "\"\r\nContent-Type: application/octet-stream\r\n\r\n";
    String after = "\r\n" + part + "\"pasted\"\r\n\r\n" + pasted + "\r\n--edge--\r\n";
    return post(
        path,
        MULTIPART,
        BodyPublishers.ofByteArrays(List.of(before.getBytes(UTF_8), file, after.getBytes(UTF_8))));
  }

  private static HttpResponse<String> post(
      String path, String type, HttpRequest.BodyPublisher body) {
    return Product.send(
        product.request(Role.ROLE_ADMINISTRATOR, path).header("Content-Type", type).POST(body));
  }
}
