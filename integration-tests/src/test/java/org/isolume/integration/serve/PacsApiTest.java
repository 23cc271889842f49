package org.isolume.integration.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.EnrolRequest;
import org.isolume.v1.EnrolResponse;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.Role;
import org.isolume.v1.WorkstationsGrpc;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What somebody who connects a PACS needs: the OpenAPI document, and one answer for a desk. */
class PacsApiTest {
  /** IDs, names, times of named events, and the parts of a colour, a label or a question. */
  private static final Pattern PLAIN_NAME =
      Pattern.compile(
          "id|name|.+(Ids?|Uid|Name|At|Time|Gain)|manufacturer|model|serialNumber|[xylab]|red|green|blue"
              + "|brightness|contrast|mean|median|max|label|value|question");

  @TempDir static Path folder;
  private static Product product;

  @BeforeAll
  static void start() {
    product = Product.start(folder.resolve("data"));
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void redoclyFindsNoErrorInTheDocumentAndWouldFindOne() throws IOException {
    JsonObject document = json("/openapi.json");
    Path good = Files.writeString(folder.resolve("good.json"), document.toString());
    Programs.Result lint = redocly(good);
    assertThat(lint.status()).as(lint.out() + lint.err()).isZero();

    document.remove("servers");
    lint = redocly(Files.writeString(folder.resolve("bad.json"), document.toString()));
    assertThat(lint.status()).isOne();
    assertThat(lint.out()).contains("no-empty-servers");
  }

  @Test
  void theDocumentHasTheContractsCommentsAndNestedParameters() {
    JsonObject document = json("/openapi.json");
    assertThat(at(document, "components", "schemas", "WorkstationState", "properties", "mayRead"))
        .asString()
        .contains("a connected display");
    assertThat(at(document, "components", "schemas", "DisplayState", "properties", "status"))
        .asString()
        .contains("`MARGINAL`: It passed, but narrowly");
    assertThat(at(document, "paths", "/api/v1/displays/{display_id}/state", "get", "description"))
        .asString()
        .contains("May I read on this display?");
    assertThat(parameters(document, "/api/v1/check", "post"))
        .contains("policyId", "input.ambient.reflectedLuminance", "reportFormats", "download");
    assertThat(parameters(document, "/api/v1/profile", "post")).contains("settings.bits");
    assertThat(parameters(document, "/api/v1/survey", "post")).contains("reportFormats");
    assertThat(parameters(document, "/api/v1/state", "get"))
        .contains("hostName", "serialNumber", "If-None-Match");
    assertThat(parameters(document, "/dicom-web/studies/{study}/rendered", "get"))
        .contains("study", "display", "viewport");
  }

  @Test
  void everyOperationAndParameterIsDescribedAndEveryFieldWhoseNameDoesNotSayItAll() {
    JsonObject document = json("/openapi.json");
    List<String> bare = new ArrayList<>();
    members(document, "paths")
        .forEach(
            (path, verbs) ->
                verbs
                    .getAsJsonObject()
                    .asMap()
                    .forEach(
                        (verb, operation) -> {
                          // A role alone, or an order alone, describes nothing.
                          if (description(operation)
                                  .replaceFirst("^(Viewer|Physicist|Administrator)\\.", "")
                                  .split(" ")
                                  .length
                              < 5) {
                            bare.add(verb + " " + path);
                          }
                          for (JsonElement parameter :
                              operation.getAsJsonObject().getAsJsonArray("parameters")) {
                            if (description(parameter).isEmpty()) {
                              bare.add(
                                  verb
                                      + " "
                                      + path
                                      + ": "
                                      + parameter.getAsJsonObject().get("name"));
                            }
                          }
                        }));
    members(document.get("components"), "schemas")
        .forEach(
            (message, schema) ->
                members(schema, "properties")
                    .forEach(
                        (name, field) -> {
                          String singular = name.replaceFirst("(ies|e?s)$", "");
                          boolean namesItsType =
                              field
                                  .toString()
                                  .matches("(?i).*#/components/schemas/[^\"]*" + singular + ".*");
                          if (description(field).isEmpty()
                              && !namesItsType
                              && !PLAIN_NAME.matcher(name).matches()) {
                            bare.add(message + "." + name);
                          }
                        }));

    assertThat(members(document, "paths")).hasSizeGreaterThan(80);
    assertThat(bare).as("Give these a comment in their contracts").isEmpty();
  }

  private static Map<String, JsonElement> members(JsonElement parent, String name) {
    return parent.getAsJsonObject().getAsJsonObject(name).asMap();
  }

  private static String description(JsonElement part) {
    JsonElement text = part.getAsJsonObject().get("description");
    return text == null ? "" : text.getAsString();
  }

  @Test
  void aWorkstationMayBeReadAtOnlyIfItHasDisplaysAndAllAreFit() throws IOException {
    post("/workstations", "{id: 'desk', name: 'Desk'}");
    assertThat(mayRead("/workstations/desk/state")).isFalse();

    post("/displays", "{id: 'left', name: 'Left', workstationId: 'desk', serialNumber: 'SN-12'}");
    post(
        "/displays/left/runs?input.ambient.reflectedLuminance=0.1",
        Files.readString(Needs.checkout().resolve("examples/readings.csv")));
    assertThat(mayRead("/displays/left/state")).as("%s", json("/displays/left/state")).isTrue();
    assertThat(mayRead("/state?serialNumber=sn-12")).isTrue();

    post("/displays", "{id: 'side', name: 'Side', workstationId: 'desk', serialNumber: 'SN-123'}");
    assertThat(mayRead("/displays/left/state")).isTrue();
    assertThat(mayRead("/state?serialNumber=SN-12")).isFalse();
    assertThat(json("/displays?serialNumber=SN-12").getAsJsonArray("displays")).hasSize(1);
    assertThat(json("/displays?serialNumber=SN-1").getAsJsonArray("displays")).isEmpty();
    assertThat(get("/state?serialNumber=SN-1").statusCode()).isEqualTo(404);

    post("/displays", "{id: 'twin', name: 'Twin', serialNumber: 'SN-12'}");
    assertThat(get("/state?serialNumber=SN-12").statusCode()).isEqualTo(409);
  }

  @Test
  void aHostNameFindsItsWorkstationUnlessTwoShareIt() {
    String id = connect("RAD-07");
    Eventually.holds(() -> assertThat(get("/state?hostName=rad-07").body()).contains(id));
    assertThat(get("/state?hostName=rad-0").statusCode()).isEqualTo(404);
    connect("rad-07");
    Eventually.holds(() -> assertThat(get("/state?hostName=rad-07").statusCode()).isEqualTo(409));
  }

  /** Enrols a workstation, and says hello as its daemon would. */
  private static String connect(String host) {
    EnrolResponse enrolled =
        EnrolmentGrpc.newBlockingStub(product.inside())
            .enrol(EnrolRequest.newBuilder().setCode(product.enrolmentCode()).build());
    DaemonMessage.Builder hello = DaemonMessage.newBuilder();
    hello.getHelloBuilder().getWorkstationBuilder().setHostName(host);
    WorkstationsGrpc.newStub(product.channel(enrolled.getToken()))
        .connect(
            new StreamObserver<>() {
              @Override
              public void onNext(CentralMessage message) {}

              @Override
              public void onError(Throwable problem) {}

              @Override
              public void onCompleted() {}
            })
        .onNext(hello.build());
    return enrolled.getWorkstationId();
  }

  private static Programs.Result redocly(Path document) {
    Path cli = Needs.checkout().resolve("testing/node/node_modules/@redocly/cli/bin/cli.js");
    Needs.that(Files.exists(cli), "npm install --prefix testing/node");
    ProcessBuilder lint =
        new ProcessBuilder(
                Needs.program("node").toString(),
                cli.toString(),
                "lint",
                "--extends=recommended",
                "--format=stylish",
                document.toString())
            .directory(folder.toFile());
    lint.environment().put("REDOCLY_TELEMETRY", "off");
    lint.environment().put("REDOCLY_SUPPRESS_UPDATE_NOTICE", "true");
    return Programs.run(lint);
  }

  private static List<String> parameters(JsonObject document, String path, String verb) {
    return at(document, "paths", path, verb, "parameters").getAsJsonArray().asList().stream()
        .map(parameter -> at(parameter, "name").getAsString())
        .toList();
  }

  private static JsonElement at(JsonElement json, String... names) {
    for (String name : names) {
      json = json.getAsJsonObject().get(name);
    }
    return json;
  }

  private static boolean mayRead(String route) {
    return json(route).get("mayRead").getAsBoolean();
  }

  private static JsonObject json(String route) {
    HttpResponse<String> reply = get(route);
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    return JsonParser.parseString(reply.body()).getAsJsonObject();
  }

  private static HttpResponse<String> get(String route) {
    return Product.send(product.request(Role.ROLE_VIEWER, "/api/v1" + route));
  }

  private static void post(String route, String body) {
    HttpResponse<String> reply =
        Product.send(
            product
                .request(Role.ROLE_PHYSICIST, "/api/v1" + route)
                .POST(
                    BodyPublishers.ofString(
                        body.startsWith("{") ? JsonParser.parseString(body).toString() : body)));
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
  }
}
