package org.isolume.integration.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isolume.integration.serve.Product.send;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.protobuf.Empty;
import com.google.protobuf.Message;
import com.google.protobuf.util.Timestamps;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.assertj.core.api.SoftAssertions;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.api.Rpc;
import org.isolume.gateway.api.Rpcs;
import org.isolume.gateway.api.SiteScope;
import org.isolume.gateway.http.RouteDescription;
import org.isolume.testing.Needs;
import org.isolume.testing.OidcProvider;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CountPastStatesRequest;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.FindDisplayRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.InstanceSource;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListAuditEventsRequest;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListTokensRequest;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.RenderingGrpc;
import org.isolume.v1.Role;
import org.isolume.v1.UpdateDisplayRequest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Walks every RPC in the .proto files and every route of a running product. */
@Timeout(600)
class EveryEndpointTest {
  /** All that needs no credentials, besides the dashboard's static files. */
  private static final Set<String> OPEN =
      Set.of(
          "isolume.v1.Enrolment/Enrol",
          "GET /health",
          "GET /viewer/isolume.js",
          "GET /screen-check",
          "POST /screen-check/open",
          "POST /screen-check/start",
          "POST /screen-check/answer",
          "GET /api/v1/openapi.json",
          "GET /sign-in",
          "GET /signed-out",
          "GET /sign-in/provider",
          "GET /sign-in/provider/callback",
          "POST /sign-in/provider/logout",
          "POST /sign-in");

  /** A daemon offers it on its own machine. */
  private static final String NOT_BEHIND_THE_GATEWAY = "isolume.v1.Measurement/";

  private static final String DENIED = "PERMISSION_DENIED";

  private static final Role NONE = Role.ROLE_UNSPECIFIED;
  private static final Role STATES = Role.ROLE_STATES;
  private static final Role VIEWER = Role.ROLE_VIEWER;
  private static final Role CLINICIAN = Role.ROLE_CLINICIAN;
  private static final Role PHYSICIST = Role.ROLE_PHYSICIST;
  private static final Role ADMINISTRATOR = Role.ROLE_ADMINISTRATOR;
  private static final Role WORKSTATION = Role.ROLE_WORKSTATION;
  private static final Map<RequiredRole, List<Role>> TOO_SMALL =
      Map.of(
          RequiredRole.ANY_ROLE,
          List.of(NONE),
          RequiredRole.STATES,
          List.of(NONE, WORKSTATION),
          RequiredRole.VIEWER,
          List.of(NONE, STATES, WORKSTATION),
          RequiredRole.PHYSICIST,
          List.of(VIEWER, CLINICIAN, WORKSTATION),
          RequiredRole.CLINICIAN,
          List.of(STATES, VIEWER, PHYSICIST, ADMINISTRATOR, WORKSTATION),
          RequiredRole.PHYSICIST_OR_CLINICIAN,
          List.of(STATES, VIEWER, WORKSTATION),
          RequiredRole.ADMINISTRATOR,
          List.of(PHYSICIST, CLINICIAN, WORKSTATION),
          RequiredRole.WORKSTATION,
          List.of(VIEWER, ADMINISTRATOR),
          RequiredRole.INTERNAL,
          List.of(ADMINISTRATOR, WORKSTATION));
  private static final Map<String, RequiredRole> ROLES =
      Rpcs.ALL.stream()
          .collect(Collectors.toMap(rpc -> rpc.method().getFullMethodName(), Rpc::requiredRole));

  private static final Map<Role, String> TOKENS = new EnumMap<>(Role.class);
  private static final Map<Role, Channel> CHANNELS = new EnumMap<>(Role.class);
  private static final Map<String, String> COMMENTS = new TreeMap<>();
  private static OidcProvider provider;
  private static Product product;
  private static StockedSite north;
  private static StockedSite south;

  /**
   * An administrator's and a clinician's, of the north alone. Between them they hold every role.
   */
  private static final Map<Role, String> NORTHERN = new EnumMap<>(Role.class);

  @BeforeAll
  static void start(@TempDir Path data) throws Exception {
    provider = new OidcProvider();
    product =
        Product.start(
            data,
            "--oidc-issuer",
            provider.issuer(),
            "--oidc-audience",
            "qa",
            "--oidc-client-id",
            "dashboard");
    TOKENS.put(NONE, provider.sign(provider.claims("qa", "[]")));
    TOKENS.put(PHYSICIST, provider.sign(provider.claims("qa", "[\"isolume-physicist\"]")));
    Stream.of(STATES, VIEWER, CLINICIAN, ADMINISTRATOR, WORKSTATION)
        .forEach(role -> TOKENS.put(role, product.token(role)));
    TOKENS.forEach((role, token) -> CHANNELS.put(role, product.channel(token)));
    readContracts();
    north = new StockedSite(product, "northwick");
    south = new StockedSite(product, "southmead");
    for (Role role : List.of(ADMINISTRATOR, CLINICIAN)) {
      NORTHERN.put(
          role,
          AccessGrpc.newBlockingStub(product.inside())
              .createToken(
                  CreateTokenRequest.newBuilder()
                      .setName("limited")
                      .setRole(role)
                      .addSites("northwick")
                      .build())
              .getSecret());
    }
  }

  @AfterAll
  static void stop() {
    product.close();
    provider.close();
  }

  @Test
  void everyRpcHasARoleAndItIsTheOneThatItsContractNames() {
    assertThat(ROLES.keySet())
        .as("Give each new RPC a line in Rpcs")
        .containsExactlyInAnyOrderElementsOf(
            COMMENTS.keySet().stream()
                .filter(rpc -> !rpc.startsWith(NOT_BEHIND_THE_GATEWAY))
                .toList());
    for (RequiredRole required :
        List.of(RequiredRole.VIEWER, RequiredRole.PHYSICIST, RequiredRole.ADMINISTRATOR)) {
      List<String> named =
          COMMENTS.keySet().stream()
              .filter(
                  rpc ->
                      COMMENTS.get(rpc).toUpperCase(Locale.ROOT).startsWith("// " + required + "."))
              .toList();
      assertThat(named)
          .isNotEmpty()
          .allSatisfy(rpc -> assertThat(ROLES).containsEntry(rpc, required));
    }
  }

  @Test
  void onlyTheListedThingsAreOpenToAnyone() {
    assertThat(
            Stream.concat(
                ROLES.keySet().stream().filter(rpc -> ROLES.get(rpc) == RequiredRole.ANYONE),
                product.routes().stream()
                    .filter(route -> route.role() == RequiredRole.ANYONE)
                    .map(EveryEndpointTest::name)
                    .filter(name -> !name.startsWith("GET /assets/"))))
        .containsExactlyInAnyOrderElementsOf(OPEN);
  }

  @Test
  void everyRpcRefusesNoCredentialsWrongOnesAndTooSmallARole() {
    Channel stranger = product.channel((String) null);
    Channel guesser = product.channel("isolume_wrong");
    for (String rpc : COMMENTS.keySet()) {
      RequiredRole required = ROLES.get(rpc);
      if (required == null) {
        assertThat(call(CHANNELS.get(ADMINISTRATOR), rpc))
            .as(rpc)
            .isEqualTo(Status.Code.UNIMPLEMENTED);
        continue;
      }
      // Enrol's credential is the code in its request.
      assertThat(call(stranger, rpc)).as(rpc).isEqualTo(Status.Code.UNAUTHENTICATED);
      assertThat(call(guesser, rpc)).as(rpc).isEqualTo(Status.Code.UNAUTHENTICATED);
      for (Role role : TOO_SMALL.getOrDefault(required, List.of())) {
        assertThat(call(CHANNELS.get(role), rpc))
            .as("%s as %s", rpc, role)
            .isEqualTo(Status.Code.PERMISSION_DENIED);
      }
    }
    for (String version : List.of("v1", "v1alpha")) {
      String reflection = "grpc.reflection." + version + ".ServerReflection/ServerReflectionInfo";
      assertThat(call(stranger, reflection)).isEqualTo(Status.Code.UNAUTHENTICATED);
      assertThat(call(CHANNELS.get(WORKSTATION), reflection))
          .isEqualTo(Status.Code.PERMISSION_DENIED);
      assertThat(call(CHANNELS.get(VIEWER), reflection)).isEqualTo(Status.Code.OK);
    }
  }

  @Test
  void everyRpcReachesItsServiceWithTheLeastRole() {
    ROLES.forEach(
        (rpc, required) -> {
          if (required != RequiredRole.ANYONE && required != RequiredRole.INTERNAL) {
            Role least =
                required == RequiredRole.ANY_ROLE
                    ? WORKSTATION
                    : Role.valueOf("ROLE_" + required.name().replaceFirst("_OR_.*", ""));
            assertThat(call(CHANNELS.get(least), rpc))
                .as("%s, with an empty request", rpc)
                .isIn(
                    Status.Code.OK,
                    Status.Code.INVALID_ARGUMENT,
                    Status.Code.NOT_FOUND,
                    Status.Code.FAILED_PRECONDITION);
          }
        });
  }

  @Test
  void everyRouteRefusesNoCredentialsWrongOnesAndTooSmallARole() {
    assertThat(product.routes())
        .extracting(EveryEndpointTest::name)
        .contains("GET /", "GET /api/v1/displays");
    for (RouteDescription route : product.routes()) {
      if (route.role() != RequiredRole.ANYONE) {
        assertThat(status(request(route))).as(name(route)).isEqualTo(401);
        assertThat(status(request(route).header("Cookie", "isolume_session=wrong")))
            .as(name(route))
            .isEqualTo(401);
        for (Role role : TOO_SMALL.get(route.role())) {
          assertThat(status(request(route).header("Authorization", "Bearer " + TOKENS.get(role))))
              .as("%s as %s", name(route), role)
              .isEqualTo(403);
        }
      }
    }
  }

  @Test
  void anUnsignedTokenGivesNoRole() {
    String unsigned =
        OidcProvider.encode("{\"alg\": \"none\"}")
            + "."
            + OidcProvider.encode(provider.claims("qa", "[\"VIEWER\", \"isolume-viewer\"]"))
            + ".";
    assertThat(
            status(
                HttpRequest.newBuilder(product.http("/check"))
                    .header("Authorization", "Bearer " + unsigned)))
        .isEqualTo(401);
    assertThat(
            status(
                HttpRequest.newBuilder(product.http("/check")).header("Cookie", "JWT=" + unsigned)))
        .isEqualTo(401);
  }

  @Test
  void everyRpcRefusesAnotherSitesUser() {
    Channel limited = product.channel(NORTHERN.get(ADMINISTRATOR));
    SoftAssertions all = new SoftAssertions();
    for (Rpc rpc : Rpcs.ALL) {
      if (!rpc.requiredRole().admits(ADMINISTRATOR) || rpc.requiredRole() == RequiredRole.ANYONE) {
        continue;
      }
      Message empty = rpc.method().getRequestMarshaller().parse(InputStream.nullInputStream());
      SiteScope.Kind scope = rpc.siteScope().kind();
      boolean named = scope == SiteScope.Kind.BY_ID;
      String toNothing = answer(limited, rpc, empty);
      all.assertThat(toNothing.startsWith(DENIED))
          .as("%s, naming nothing: %s", rpc.name(), toNothing)
          .isEqualTo(named || scope == SiteScope.Kind.CLOSED);
      all.assertThat(south.isIn(toNothing)).as("%s shows the south", rpc.name()).isFalse();

      Map<String, Message> theirs = south.requests(empty);
      Map<String, Message> own = north.requests(empty);
      all.assertThat(theirs.keySet())
          .as("Give StockedSite what %s names", rpc.name())
          .containsAll(rpc.siteScope().fields());
      if (scope == SiteScope.Kind.ANY_SITE) {
        // RenderImage asks for its display through the guarded channel, as a test below shows.
        all.assertThat(rpc.name().equals("Rendering/RenderImage") || theirs.isEmpty())
            .as("%s names a site's things", rpc.name())
            .isTrue();
        continue;
      }
      theirs.forEach(
          (field, request) -> {
            all.assertThat(answer(limited, rpc, request))
                .as("%s with their %s", rpc.name(), field)
                .startsWith(DENIED);
            for (String required : rpc.siteScope().fields()) {
              if (own.containsKey(required) && field.matches("id|.*_ids?")) {
                all.assertThat(
                        answer(
                            limited, rpc, own.get(required).toBuilder().mergeFrom(request).build()))
                    .as("%s with its own %s and their %s", rpc.name(), required, field)
                    .startsWith(DENIED);
              }
            }
          });
      if (scope == SiteScope.Kind.FILTERED && !toNothing.startsWith("INVALID_ARGUMENT")) {
        Message list =
            empty instanceof ListTokensRequest
                ? ListTokensRequest.newBuilder().setWorkstations(true).build()
                : empty;
        all.assertThat(south.isIn(answer(limited, rpc, list)))
            .as("%s lists the south", rpc.name())
            .isFalse();
        all.assertThat(answer(limited, rpc, list))
            .as("%s is not filtered, or StockedSite lacks its things", rpc.name())
            .isNotEqualTo(answer(CHANNELS.get(ADMINISTRATOR), rpc, list));
      }
      if (scope != SiteScope.Kind.CLOSED && !rpc.name().matches(".*/(Delete|Revoke).*")) {
        own.forEach(
            (field, request) -> {
              if (!named || rpc.siteScope().fields().contains(field)) {
                all.assertThat(answer(limited, rpc, request))
                    .as("%s with its own %s", rpc.name(), field)
                    .doesNotStartWith(DENIED)
                    .doesNotStartWith("INTERNAL");
              }
            });
      }
    }
    all.assertAll();
  }

  @Test
  void everyRouteRefusesAnotherSitesUser() throws IOException {
    SoftAssertions all = new SoftAssertions();
    for (RouteDescription route : product.routes()) {
      String token = NORTHERN.get(route.role().admits(ADMINISTRATOR) ? ADMINISTRATOR : CLINICIAN);
      String path = pathTo(south, route);

      boolean closed =
          !route.openToSites()
              || route
                  .path()
                  .matches("/dicom-(web|queues).*|/admin/(accounts|sessions|audit|archive/).*");
      if (closed || south.isIn(path)) {
        var request =
            HttpRequest.newBuilder(product.http(path))
                .header("Authorization", "Bearer " + token)
                .method(route.method(), HttpRequest.BodyPublishers.noBody());
        // A form is read before its call is made, and the test above has made that call.
        boolean form =
            route.openToSites() && !route.method().equals("GET") && !path.startsWith("/api/");
        all.assertThat(status(request))
            .as(name(route))
            .isIn(form ? List.of(400, 403) : List.of(403));
      } else if (route.method().equals("GET") && route.role() != RequiredRole.ANYONE) {
        var reply =
            send(
                HttpRequest.newBuilder(product.http(path))
                    .header("Authorization", "Bearer " + token),
                HttpResponse.BodyHandlers.ofByteArray());
        all.assertThat(south.isIn(text(reply.body())))
            .as("%s shows the south", name(route))
            .isFalse();
        if (!path.startsWith("/api/")) {
          all.assertThat(reply.statusCode())
              .as("%s for its own site", name(route))
              .isNotIn(403, 500);
        }
      }
    }
    all.assertAll();
  }

  @Test
  void aSitesUserKeepsTheirOwnButCanNeitherGiveItAwayNorReachThePacs() throws IOException {
    String display = north.value("display_id").orElseThrow();
    for (String path :
        List.of("/", "/fleet.csv", "/fleet.pdf", "/alerts", "/displays/" + display)) {
      var reply =
          send(
              HttpRequest.newBuilder(product.http(path))
                  .header("Authorization", "Bearer " + NORTHERN.get(CLINICIAN)),
              HttpResponse.BodyHandlers.ofByteArray());
      assertThat(text(reply.body())).as(path).contains("northwick");
    }
    for (String path :
        List.of(
            "/",
            "/fleet.csv",
            "/fleet.pdf",
            "/audit-report",
            "/audit-report.csv",
            "/audit-report.pdf")) {
      assertThat(
              status(
                  HttpRequest.newBuilder(product.http(path + "?site=southmead"))
                      .header("Authorization", "Bearer " + NORTHERN.get(CLINICIAN))))
          .as(path)
          .isEqualTo(403);
    }
    Channel limited = product.channel(NORTHERN.get(ADMINISTRATOR));
    for (String workstation : List.of("", "southmead")) {
      var move = UpdateDisplayRequest.newBuilder().setDisplayId(display);
      move.getUpdateMaskBuilder().addPaths("workstation_id");
      move.getDisplayBuilder().setWorkstationId(workstation);
      assertThatThrownBy(() -> InventoryGrpc.newBlockingStub(limited).updateDisplay(move.build()))
          .hasMessageContaining(DENIED);
    }
    Function<String, FleetDisplay> find =
        name ->
            FleetGrpc.newBlockingStub(limited)
                .findDisplay(FindDisplayRequest.newBuilder().setName(name).build());
    assertThat(find.apply("NORTHWICK").getId()).isEqualTo(display);
    for (String theirs : List.of("southmead", south.value("display_id").orElseThrow())) {
      assertThatThrownBy(() -> find.apply(theirs)).hasMessageContaining("NOT_FOUND");
    }
    assertThat(
            FleetGrpc.newBlockingStub(limited)
                .countPastStates(
                    CountPastStatesRequest.newBuilder().addAt(Timestamps.now()).build())
                .getCounts(0)
                .getTotal())
        .isEqualTo(
            FleetGrpc.newBlockingStub(limited)
                .listDisplays(ListDisplaysRequest.getDefaultInstance())
                .getTotalSize());
    var stored = RenderImageRequest.newBuilder();
    stored.getImageBuilder().getStoredBuilder().setStudyUid("1.2");
    var forTheirs =
        RenderImageRequest.newBuilder()
            .setDisplayId(south.value("display_id").orElseThrow())
            .setImage(InstanceSource.getDefaultInstance());
    for (var request : List.of(stored, forTheirs)) {
      assertThatThrownBy(() -> RenderingGrpc.newBlockingStub(limited).renderImage(request.build()))
          .hasMessageContaining(DENIED);
    }
    assertThat(
            AccessGrpc.newBlockingStub(product.inside())
                .listAuditEvents(
                    ListAuditEventsRequest.newBuilder().setActor("token:limited").build())
                .getEventsList())
        .anyMatch(
            event ->
                event.getAction().equals("Rendering/RenderImage")
                    && event.getOutcome().equals(DENIED));
  }

  @Test
  void everyRestRouteIsInTheOpenApiDocumentAndTakesItsParameters() {
    JsonObject paths =
        JsonParser.parseString(
                send(HttpRequest.newBuilder(product.http("/api/v1/openapi.json"))).body())
            .getAsJsonObject()
            .getAsJsonObject("paths");
    for (RouteDescription route : product.routes()) {
      if (route.path().startsWith("/api/")) {
        assertThat(paths.getAsJsonObject(route.path()).keySet())
            .contains(route.method().toLowerCase(Locale.ROOT));
        Role role = route.role() == RequiredRole.CLINICIAN ? CLINICIAN : ADMINISTRATOR;
        var reply = send(request(route).header("Authorization", "Bearer " + TOKENS.get(role)));
        assertThat(reply.statusCode()).as(name(route)).isIn(200, 400, 404, 409);
        assertThat(reply.body())
            .as(name(route))
            .doesNotContain("There is no parameter", "nothing at this address");
      }
    }
  }

  @Test
  void everyRpcOfTheFleetServiceRefusesACallerWithoutTheServicesToken(@TempDir Path data) {
    try (Product fleet = Product.start(Map.of("ISOLUME_TOKEN", "shared secret"), data, "fleet")) {
      Channel stranger = fleet.channel((String) null);
      Channel administrator = fleet.channel(TOKENS.get(ADMINISTRATOR));
      List<String> refused = new ArrayList<>();
      for (String rpc : COMMENTS.keySet()) {
        Status.Code status = call(stranger, rpc);
        assertThat(status)
            .as(rpc)
            .isIn(Status.Code.UNAUTHENTICATED, Status.Code.UNIMPLEMENTED)
            .isEqualTo(call(administrator, rpc));
        if (status == Status.Code.UNAUTHENTICATED) {
          refused.add(rpc);
        }
      }
      assertThat(refused)
          .contains("isolume.v1.Access/Authenticate", "isolume.v1.Fleet/ListDisplays");
    }
  }

  private static void readContracts() throws IOException {
    Pattern part = Pattern.compile("(?m)^service (\\w+)|((?:^ *//.*\\n)*)^ *rpc (\\w+)");
    try (Stream<Path> files =
        Files.list(Needs.checkout().resolve("proto/src/main/protobuf/isolume/v1"))) {
      for (Path file : files.toList()) {
        String service = "";
        Matcher found = part.matcher(Files.readString(file));
        while (found.find()) {
          if (found.group(1) != null) {
            service = found.group(1);
          } else {
            COMMENTS.put("isolume.v1." + service + "/" + found.group(3), found.group(2).strip());
          }
        }
      }
    }
  }

  /** Sends one empty message, which is a valid request of any type, and reads to the end. */
  private static Status.Code call(Channel channel, String rpc) {
    MethodDescriptor.Marshaller<Empty> any = ProtoUtils.marshaller(Empty.getDefaultInstance());
    ClientCall<Empty, Empty> call =
        channel.newCall(
            MethodDescriptor.newBuilder(any, any)
                .setFullMethodName(rpc)
                .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                .build(),
            CallOptions.DEFAULT);
    CompletableFuture<Status.Code> end = new CompletableFuture<>();
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onClose(Status status, Metadata trailers) {
            end.complete(status.getCode());
          }
        },
        new Metadata());
    call.request(Integer.MAX_VALUE);
    call.sendMessage(Empty.getDefaultInstance());
    call.halfClose();
    return end.join();
  }

  private static HttpRequest.Builder request(RouteDescription route) {
    return HttpRequest.newBuilder(product.http(route.path().replaceAll("\\{[^}]*}", "1")))
        .method(route.method(), HttpRequest.BodyPublishers.noBody());
  }

  private static int status(HttpRequest.Builder request) {
    return send(request).statusCode();
  }

  private static String name(RouteDescription route) {
    return route.method() + " " + route.path();
  }

  /** The status, and then the first reply as text. */
  private static String answer(Channel channel, Rpc rpc, Message request) {
    @SuppressWarnings("unchecked") // The request is of this method's own type.
    var method = (MethodDescriptor<Message, Message>) rpc.method();
    try (Context.CancellableContext context = Context.current().withCancellation()) {
      return context.call(
          () -> {
            var replies =
                ClientCalls.blockingServerStreamingCall(
                    channel, method, CallOptions.DEFAULT, request);
            return "OK " + (replies.hasNext() ? replies.next() : "");
          });
    } catch (Exception e) {
      return e.getMessage();
    }
  }

  /**
   * A route's path, with a site's things in it. A page's {id} is of what the path names before it.
   */
  private static String pathTo(StockedSite site, RouteDescription route) {
    return Pattern.compile("([a-z]*)/\\{([^}]*)}")
        .matcher(route.path())
        .replaceAll(
            part -> {
              String field =
                  !part.group(2).equals("id")
                      ? part.group(2)
                      : part.group(1).equals("states")
                          ? "sop_instance_uid"
                          : part.group(1).replaceFirst("s?$", "_id");
              return part.group(1) + "/" + site.value(field).orElse("1");
            });
  }

  private static String text(byte[] body) throws IOException {
    String text = new String(body, UTF_8);
    if (!text.startsWith("%PDF")) {
      return text;
    }
    try (PDDocument document = Loader.loadPDF(body)) {
      return new PDFTextStripper().getText(document);
    }
  }
}
