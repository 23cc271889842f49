package org.isolume.cli.serve;

import io.grpc.Channel;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.isolume.cli.common.LocalAccess;
import org.isolume.cli.common.StatelessService;
import org.isolume.cli.common.TrustedAuthorities;
import org.isolume.cli.demo.DemoFleet;
import org.isolume.cli.serve.ServeOptions.Service;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.PublicAddress;
import org.isolume.gateway.Gateway;
import org.isolume.gateway.LocalServices;
import org.isolume.gateway.config.Binding;
import org.isolume.gateway.config.GatewaySettings;
import org.isolume.rpc.Callers;
import org.isolume.rpc.Channels;
import org.isolume.services.common.ServiceHost;
import org.isolume.services.common.Tls;
import org.isolume.services.fleet.FleetApplication;
import org.isolume.services.fleet.FleetSettings;
import org.isolume.services.fleet.access.Secrets;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;
import org.jspecify.annotations.Nullable;

/** One service, or the whole product, running in this process. */
public final class RunningServer implements AutoCloseable {
  private final ServeOptions options;
  private final Binding binding;
  private final PublicAddress publicAddress;
  private final @Nullable Tls tls;
  private final @Nullable String token;
  private final @Nullable String firstPassword;
  private final @Nullable String clientSecret;
  private final Closers closers = new Closers();
  private final List<String> lines = new ArrayList<>();
  private volatile BooleanSupplier ready = () -> false;
  private @Nullable Gateway gateway;

  private RunningServer(ServeOptions options, Map<String, String> environment) {
    this.options = options;
    token = environment.get("ISOLUME_TOKEN");
    firstPassword = environment.get("ISOLUME_ADMIN_PASSWORD");
    clientSecret = environment.get("ISOLUME_OIDC_CLIENT_SECRET");
    requireSoundFlags();
    publicAddress = new PublicAddress(options.publicUrl, options.publicGrpc);
    binding = new Binding(options.host, options.certificate, options.key);
    tls =
        options.certificate == null || options.key == null
            ? null
            : new Tls(options.certificate, options.key);
  }

  /** Returns once it is listening. */
  public static RunningServer start(ServeOptions options, Map<String, String> environment) {
    RunningServer server = new RunningServer(options, environment);
    try {
      server.open();
      return server;
    } catch (RuntimeException e) {
      server.close();
      throw e;
    }
  }

  /** What to tell the user: where to go, and how to sign in. */
  public List<String> lines() {
    return List.copyOf(lines);
  }

  @Override
  public void close() {
    ready = () -> false;
    closers.closeAll();
  }

  public Gateway gateway() {
    return Objects.requireNonNull(gateway);
  }

  String address(int port) {
    String host = options.host;
    return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port;
  }

  public URI site() {
    return URI.create((binding.tls() ? "https://" : "http://") + address(gateway().httpPort()));
  }

  private void requireSoundFlags() {
    Service service = options.service;
    if (token != null && token.isBlank()) {
      throw new BadInputException("ISOLUME_TOKEN is set, but holds no token.");
    }
    if (token == null && (service == Service.FLEET || service == Service.GATEWAY)) {
      throw new BadInputException(
          "The gateway and the fleet service need the same secret token, in ISOLUME_TOKEN.");
    }
    if (token == null && service != null && !Channels.isLoopback(options.host)) {
      throw new BadInputException(
          "Listening on " + options.host + " needs a token for callers, in ISOLUME_TOKEN.");
    }
    if (options.peers.namesFleet() != (service == Service.GATEWAY)) {
      throw new BadInputException("'serve gateway' and --fleet-server HOST:PORT go together.");
    }
    if (options.gateway.demo && service != null) {
      throw new BadInputException("--demo runs everything, so name no service with it.");
    }
  }

  private void open() {
    if (options.trustedAuthorities != null) {
      Runnable distrust = TrustedAuthorities.add(options.trustedAuthorities);
      closers.add(distrust::run);
    }
    options.monitoring.start(options.host, () -> ready.getAsBoolean());
    Service service = options.service;
    if (service == null) {
      everything();
    } else if (service == Service.GATEWAY) {
      Channel services = options.peers.connect(closers.own(new LocalServices()), token, closers);
      openGateway("gateway", services, Map.of());
      ready = () -> true;
    } else if (service == Service.FLEET) {
      fleetAlone();
    } else {
      host(service, StatelessService.valueOf(service.name()).create());
      ready = () -> true;
    }
  }

  private void everything() {
    if (options.gateway.demo) {
      options.data.preferDemoFolder();
    }
    LocalServices local = closers.own(new LocalServices());
    Channel services = options.peers.connect(local, token, closers);
    FleetApplication fleet = openFleet(local, services);
    String localToken = Secrets.token();
    Map<String, Caller> ownTokens = new HashMap<>();
    ownTokens.put(
        localToken, caller("local:" + System.getProperty("user.name"), Role.ROLE_ADMINISTRATOR));
    // An API token that was left in the shell keeps its own role, and stays revocable.
    if (token != null && !Secrets.looksLikeToken(token)) {
      ownTokens.put(token, caller("local:ISOLUME_TOKEN", Role.ROLE_PHYSICIST));
    }
    openGateway("gateway, profile, compliance, clut, fleet", services, ownTokens);
    Path data = options.data.madeFolder();
    new LocalAccess((binding.tls() ? "https://" : "") + address(gateway().grpcPort()), localToken)
        .write(data);
    closers.add(() -> LocalAccess.remove(data));
    // Last, so that a start that fails does not use up the one showing of the password.
    if (options.gateway.singleUser == null) {
      lines.add(signInAdvice(local.channel()));
    }
    lines.add(
        "An administrator's API token for this run is in " + data.resolve(LocalAccess.TOKEN_FILE));
    ready = fleet::ready;
  }

  private String signInAdvice(Channel fleet) {
    String password = firstPassword == null ? Secrets.code() : firstPassword;
    if (!FirstAdministrator.isNeeded(fleet) || !FirstAdministrator.create(fleet, password)) {
      return "Sign in with your account. To set a password: isolume account password admin --data "
          + options.data.folder();
    }
    return firstPassword == null
        ? "Sign in as admin with the password " + password + " (shown only this once)"
        : "Sign in as admin with the password from ISOLUME_ADMIN_PASSWORD";
  }

  private void fleetAlone() {
    LocalServices local = closers.own(new LocalServices());
    FleetApplication fleet = openFleet(local, options.peers.connect(local, token, closers));
    boolean nobody = FirstAdministrator.isNeeded(local.channel());
    if (nobody && firstPassword != null) {
      FirstAdministrator.create(local.channel(), firstPassword);
    }
    host(
        Service.FLEET,
        fleet.services().stream()
            .map(service -> ServerInterceptors.intercept(service, Callers.receiving()))
            .toList());
    closers.add(fleet::drain);
    if (nobody && firstPassword == null) {
      lines.add(
          "Nobody can sign in yet. With the same ISOLUME_TOKEN and --server, run:"
              + " isolume account add admin --role administrator");
    }
    ready = fleet::ready;
  }

  private FleetApplication openFleet(LocalServices local, Channel services) {
    FleetSettings settings =
        new FleetSettings(
            options.data.database(),
            options.mail.settings(),
            Clock.systemUTC(),
            options.studyDays,
            publicAddress);
    FleetApplication fleet = closers.own(FleetApplication.open(settings, services, services));
    local.add(fleet.services());
    fleet.startJobs();
    return fleet;
  }

  private void openGateway(String names, Channel services, Map<String, Caller> ownTokens) {
    GatewaySettings settings =
        new GatewaySettings(
            binding,
            options.grpcPort,
            options.httpPortOrDefault(),
            options.data.madeFolder(),
            options.access.settings(ownTokens, clientSecret),
            publicAddress);
    Gateway opened =
        closers.own(
            Gateway.start(
                settings,
                services,
                () -> ready.getAsBoolean(),
                options.gateway.moduleSettings(binding)));
    gateway = opened;
    announce(names, opened.grpcPort());
    String origin = publicAddress.link("").orElse(site().toString());
    lines.add("Dashboard: " + origin + "/");
    lines.add("REST: " + origin + "/api/v1/openapi.json");
    lines.addAll(opened.notices());
    if (options.gateway.demo) {
      lines.addAll(closers.own(new DemoFleet(opened.channel())).start());
    }
  }

  private void host(Service service, List<ServerServiceDefinition> services) {
    ServiceHost.Options where =
        new ServiceHost.Options(service.toString(), options.host, options.grpcPort, tls, token);
    announce(service.toString(), closers.own(ServiceHost.start(where, services)).port());
  }

  private void announce(String names, int port) {
    lines.add("Serving " + names + ". Use --server " + address(port));
  }

  private static Caller caller(String name, Role role) {
    return Caller.newBuilder().setName(name).setRole(role).build();
  }
}
