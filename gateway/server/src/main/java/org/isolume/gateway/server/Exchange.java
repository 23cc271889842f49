package org.isolume.gateway.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.isolume.gateway.access.Credential;
import org.isolume.gateway.http.Form;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Request;
import org.isolume.v1.Caller;
import org.jspecify.annotations.Nullable;

/** A request on its way through the gateway, which learns its route and its caller as it goes. */
final class Exchange implements Request {
  /** All that a route which is open to anyone takes. */
  static final int SMALL_BODY_BYTES = 16 << 10;

  private static final int MAX_PARAMETERS = 200;
  private static final BodyBudget BUDGET = BodyBudget.ofHeap();

  private final String method;
  private final String target;
  private final Function<String, Optional<String>> headers;
  private final Supplier<InputStream> content;
  private Caller caller;
  private Map<String, String> pathParameters = Map.of();
  private long maxBodyBytes;
  private @Nullable LimitedBody body;
  private @Nullable Form form;

  Exchange(
      String method,
      String target,
      String address,
      Function<String, Optional<String>> headers,
      Supplier<InputStream> content) {
    this.method = method;
    this.target = target;
    this.headers = headers;
    this.content = content;
    caller = Caller.newBuilder().setAddress(address).build();
  }

  void routed(Map<String, String> parameters, long bodyLimit) {
    pathParameters = parameters;
    maxBodyBytes = BUDGET.limit(bodyLimit);
  }

  void admitted(Caller known) {
    caller = known;
  }

  String rawPath() {
    return new QueryStringDecoder(target).rawPath();
  }

  /** A bearer token, or else the session's cookie. */
  Optional<Credential> credential() {
    return Credential.bearer(header("Authorization").orElse(null))
        .or(() -> BrowserSessions.presented(this));
  }

  /** As the client declares it; zero if it does not. */
  long declaredBytes() {
    return header("Content-Length")
        .filter(text -> text.matches("\\d{1,18}"))
        .map(Long::valueOf)
        .orElse(0L);
  }

  void requireRoomForBody() {
    if (declaredBytes() > maxBodyBytes) {
      throw LimitedBody.tooLarge(maxBodyBytes);
    }
  }

  void dropRestOfBody() {
    if (body != null) {
      body.release();
    }
  }

  @Override
  public String method() {
    return method;
  }

  @Override
  public String target() {
    return target;
  }

  @Override
  public String pathParameter(String name) {
    return Objects.requireNonNull(pathParameters.get(name), name);
  }

  @Override
  public Map<String, List<String>> query() {
    try {
      return new QueryStringDecoder(target, UTF_8, true, MAX_PARAMETERS, true).parameters();
    } catch (IllegalArgumentException e) {
      throw new HttpProblem(400, "The query has a broken %-escape.");
    }
  }

  @Override
  public Optional<String> header(String name) {
    return headers.apply(name);
  }

  @Override
  public Caller caller() {
    return caller;
  }

  @Override
  public String csrfToken() {
    return BrowserSessions.presented(this).map(BrowserSessions::csrfToken).orElse("");
  }

  @Override
  public InputStream body() {
    if (body == null) {
      body = new LimitedBody(content.get(), maxBodyBytes, BUDGET);
    }
    return body;
  }

  @Override
  public Form form() throws IOException {
    if (form == null) {
      form = Forms.parse(header("Content-Type").orElse(""), ByteString.readFrom(body()));
    }
    return form;
  }
}
