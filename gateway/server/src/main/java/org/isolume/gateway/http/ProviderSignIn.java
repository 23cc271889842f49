package org.isolume.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.html.HtmlEscapers;
import com.google.protobuf.util.Timestamps;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.JWTParser;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micronaut.context.BeanContext;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.client.exceptions.HttpClientException;
import io.micronaut.http.client.exceptions.HttpClientResponseException;
import io.micronaut.http.cookie.Cookie;
import io.micronaut.http.server.util.HttpHostResolver;
import io.micronaut.http.uri.UriBuilder;
import io.micronaut.security.annotation.Secured;
import io.micronaut.security.authentication.AuthenticationResponse;
import io.micronaut.security.oauth2.client.DefaultOpenIdClient;
import io.micronaut.security.oauth2.client.DefaultOpenIdProviderMetadata;
import io.micronaut.security.oauth2.client.OpenIdClient;
import io.micronaut.security.oauth2.client.OpenIdProviderMetadata;
import io.micronaut.security.oauth2.configuration.OauthClientConfigurationProperties;
import io.micronaut.security.oauth2.endpoint.AuthenticationMethods;
import io.micronaut.security.oauth2.endpoint.authorization.request.AuthorizationRedirectHandler;
import io.micronaut.security.oauth2.endpoint.authorization.response.OpenIdAuthorizationResponseHandler;
import io.micronaut.security.oauth2.endpoint.token.response.OpenIdAuthenticationMapper;
import io.micronaut.security.oauth2.endpoint.token.response.TokenErrorResponse;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.isolume.core.internal.PublicAddress;
import org.isolume.gateway.access.AccessControl;
import org.isolume.gateway.access.OidcSettings;
import org.isolume.gateway.access.OidcTokens;
import org.isolume.gateway.access.OidcUsers;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.config.GatewaySettings;
import org.isolume.rpc.internal.ConnectionProblems;
import org.isolume.v1.Caller;
import org.isolume.v1.EndProviderSessionsRequest;
import org.isolume.v1.ProviderTokens;
import org.isolume.v1.Role;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * Signs browsers in at the OpenID Connect provider, by Micronaut Security's authorization code flow
 * with a state, a nonce and PKCE, which it keeps in cookies. The flow ends in a fleet session.
 *
 * <p>The client is built here and not from properties. Micronaut would otherwise read the
 * provider's metadata once, at the start, and offer no sign-in until a restart if the provider was
 * down.
 */
@Controller(produces = MediaType.ALL)
@Secured(RoleNames.ANYONE)
@Requires(beans = OidcSettings.Client.class)
public final class ProviderSignIn {
  public static final String PATH = "/sign-in/provider";

  static final String CALLBACK = PATH + "/callback";

  /** How long a user may take at the provider. */
  static final Duration PATIENCE = Duration.ofMinutes(15);

  private static final Logger LOG = LoggerFactory.getLogger(ProviderSignIn.class);
  private static final String NAME = "provider";
  private static final String NEXT_COOKIE = "isolume_next";
  private static final String TOKENS = "tokens";
  private static final int MAX_NEXT_LENGTH = 1_000;

  private final OidcUsers users;
  private final OidcSettings.Client registration;
  private final OidcTokens tokens;
  private final BrowserSessions sessions;
  private final AccessControl access;
  private final HttpHostResolver hosts;
  private final PublicAddress publicAddress;
  private final OpenIdClient client;

  ProviderSignIn(
      OidcUsers users,
      OidcSettings.Client registration,
      OidcTokens tokens,
      BrowserSessions sessions,
      AccessControl access,
      HttpHostResolver hosts,
      GatewaySettings settings,
      AuthorizationRedirectHandler redirects,
      OpenIdAuthorizationResponseHandler responses,
      BeanContext beans) {
    this.users = users;
    this.registration = registration;
    this.tokens = tokens;
    this.sessions = sessions;
    this.access = access;
    this.hosts = hosts;
    publicAddress = settings.publicAddress();
    OauthClientConfigurationProperties configuration = new OauthClientConfigurationProperties(NAME);
    configuration.setClientId(registration.id());
    configuration.setClientSecret(registration.secret());
    configuration.setScopes(registration.scopes());
    OpenIdAuthenticationMapper keepingTheToken =
        (provider, response, claims, state) ->
            Mono.just(
                AuthenticationResponse.success(
                    claims.getSubject(),
                    Map.of(
                        TOKENS,
                        ProviderTokens.newBuilder()
                            .setIdToken(response.getIdToken())
                            .setRefreshToken(
                                Objects.requireNonNullElse(response.getRefreshToken(), ""))
                            .build())));
    client =
        new DefaultOpenIdClient(
            configuration, this::metadata, keepingTheToken, redirects, responses, beans, null);
  }

  @Get(PATH)
  HttpResponse<?> begin(HttpRequest<?> request, @QueryValue(defaultValue = "/") String next) {
    String target = URLEncoder.encode(next, UTF_8);
    // The flow's cookies must be set for the host that the provider sends the browser back to. This
    // happens once only, since a proxy may put another name in the Host header.
    if (isElsewhere(request) && Requests.query(request, "moved").isEmpty()) {
      return HttpResponse.seeOther(
          URI.create(publicAddress.url() + PATH + "?moved=yes&next=" + target));
    }
    return Mono.from(client.authorizationRedirect(request))
        .blockOptional()
        .orElseThrow()
        .cookie(
            Cookie.of(NEXT_COOKIE, target.length() > MAX_NEXT_LENGTH ? "" : target)
                .path(PATH)
                .httpOnly(true)
                .maxAge(PATIENCE));
  }

  @Get(CALLBACK)
  HttpResponse<?> finish(HttpRequest<Map<String, Object>> request) throws ParseException {
    ProviderTokens given = checkedTokens(request);
    JWTClaimsSet claims = JWTParser.parse(given.getIdToken()).getJWTClaimsSet();
    Caller user =
        users.of(claims).toBuilder()
            .setProviderSubject(claims.getSubject())
            .setProviderSessionId(sessionId(claims))
            .setAddress(Requests.caller(request).getAddress())
            .build();
    if (user.getRole() == Role.ROLE_UNSPECIFIED) {
      access.audit().record(user, "Access/SignIn", "", Status.Code.PERMISSION_DENIED);
      throw new HttpProblem(403, users.whyNoRole(claims) + " Ask an administrator.");
    }
    if (given.getRefreshToken().isEmpty()) {
      LOG.warn(
          "The provider gave no refresh token, so this session will outlast its user's removal there."
              + " Allow refresh tokens for this client, or add --oidc-scope offline_access.");
    }
    return sessions.start(
        user.toBuilder().setProviderTokens(given).build(), Responses.redirect(next(request)));
  }

  /** Whether the browser came by another host name than the public one. Cookies ignore ports. */
  private boolean isElsewhere(HttpRequest<?> request) {
    String host = request.getHeaders().findFirst(HttpHeaders.HOST).orElse("");
    return !publicAddress.url().isEmpty()
        && !withoutPort(publicAddress.url())
            .endsWith("://" + withoutPort(host).toLowerCase(Locale.ROOT));
  }

  private static String withoutPort(String address) {
    return address.replaceFirst(":\\d+$", "");
  }

  /** The provider posts here when a user's session has ended there (Back-Channel Logout 1.0). */
  @Post(value = PATH + "/logout", consumes = MediaType.ALL)
  HttpResponse<?> logout(HttpRequest<?> request) {
    JWTClaimsSet claims =
        tokens
            .logout(Form.of(request).text("logout_token"), registration.id())
            .orElseThrow(
                () ->
                    new HttpProblem(
                        400, "The logout_token is not the provider's, or not for this client."));
    sessions.end(
        EndProviderSessionsRequest.newBuilder()
            .setProviderSubject(Objects.requireNonNullElse(claims.getSubject(), ""))
            .setProviderSessionId(sessionId(claims))
            .setIssueTime(Timestamps.fromDate(claims.getIssueTime()))
            .build());
    return HttpResponse.ok();
  }

  private static String sessionId(JWTClaimsSet claims) {
    return claims.getClaim("sid") instanceof String id ? id : "";
  }

  /**
   * A page that goes on by itself to end the user's session at the provider, which asks no question
   * when it is given the ID token. A form may not be redirected to another origin, and the address
   * may be too long for a proxy's headers.
   *
   * @return empty if there is no ID token, or the provider has no address for it
   */
  public Optional<MutableHttpResponse<?>> signOutThere(HttpRequest<?> request, String idToken) {
    if (idToken.isEmpty()) {
      return Optional.empty();
    }
    return signOutAddress(request)
        .map(address -> address + "&id_token_hint=" + URLEncoder.encode(idToken, UTF_8))
        .map(HtmlEscapers.htmlEscaper()::escape)
        .map(
            address ->
                Responses.text(
                    "text/html",
                    """
                    <!doctype html>
                    <html lang="en"><title>Signing out</title>
                    <meta http-equiv="refresh" content="0; url=%s">
                    <p><a href="%s">Sign out with your organisation too</a></p></html>
                    """
                        .formatted(address, address)));
  }

  /** Where a browser ends its session at the provider, which then sends it to the sign-in page. */
  public Optional<String> signOutAddress(HttpRequest<?> request) {
    try {
      return tokens
          .endpoint("end_session_endpoint")
          .map(
              address ->
                  UriBuilder.of(address)
                      .queryParam("client_id", registration.id())
                      .queryParam("post_logout_redirect_uri", hosts.resolve(request) + "/sign-in")
                      .toString());
    } catch (StatusRuntimeException unreachable) {
      return Optional.empty();
    }
  }

  private ProviderTokens checkedTokens(HttpRequest<Map<String, Object>> request) {
    Optional<String> error = Requests.query(request, "error");
    if (error.isPresent()) {
      // Anyone can write this address, so only an error's code is shown.
      throw new HttpProblem(
          403,
          "The provider did not sign you in"
              + error
                  .filter(code -> code.matches("[a-z_]{1,40}"))
                  .map(code -> " (" + code + ")")
                  .orElse("")
              + ".");
    }
    if (Requests.query(request, "code").isEmpty()) {
      throw refused();
    }
    try {
      return Mono.from(client.onCallback(request))
          .blockOptional()
          .flatMap(AuthenticationResponse::getAuthentication)
          .map(checked -> (ProviderTokens) checked.getAttributes().get(TOKENS))
          .orElseThrow(ProviderSignIn::refused);
    } catch (IllegalArgumentException malformedState) {
      throw refused();
    } catch (HttpClientResponseException e) {
      LOG.warn(
          "The provider would not exchange a code: {} {}",
          e.getStatus().getCode(),
          e.getResponse()
              .getBody(TokenErrorResponse.class)
              .map(body -> String.valueOf(body.getError()))
              .orElse(""));
      throw refused();
    } catch (HttpClientException e) {
      LOG.warn("Cannot reach the provider's token endpoint: {}", ConnectionProblems.describe(e));
      throw new HttpProblem(503, "The identity provider is out of reach. Try again.");
    }
  }

  private static HttpProblem refused() {
    return new HttpProblem(
        403, "The provider's answer is not for this sign-in, or came too late. Sign in again.");
  }

  private static String next(HttpRequest<?> request) {
    try {
      return request
          .getCookies()
          .findCookie(NEXT_COOKIE)
          .map(cookie -> URLDecoder.decode(cookie.getValue(), UTF_8))
          .orElse("/");
    } catch (IllegalArgumentException e) {
      return "/";
    }
  }

  private OpenIdProviderMetadata metadata() {
    DefaultOpenIdProviderMetadata metadata = new DefaultOpenIdProviderMetadata(NAME);
    metadata.setAuthorizationEndpoint(required("authorization_endpoint"));
    metadata.setTokenEndpoint(required("token_endpoint"));
    // Entra ID supports PKCE without listing it, and Micronaut uses only what is listed.
    metadata.setCodeChallengeMethodsSupported(List.of("S256"));
    boolean inBody = tokens.takesSecretInBody();
    metadata.setTokenEndpointAuthMethodsSupported(
        List.of(
            registration.secret() == null
                ? AuthenticationMethods.NONE
                : inBody
                    ? AuthenticationMethods.CLIENT_SECRET_POST
                    : AuthenticationMethods.CLIENT_SECRET_BASIC));
    return metadata;
  }

  private String required(String endpoint) {
    return tokens
        .endpoint(endpoint)
        .orElseThrow(() -> new HttpProblem(503, "The provider names no https " + endpoint + "."));
  }
}
