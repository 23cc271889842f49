package org.isolume.cli;

import io.grpc.ServerServiceDefinition;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.isolume.core.BadInputException;
import org.isolume.rpc.Channels;
import org.isolume.services.common.ServiceHost;
import org.isolume.services.common.Tls;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code isolume serve}. */
@Command(
    name = "serve",
    description = "Run one gRPC service, or all of them, until stopped.",
    footer = "%nWith ISOLUME_TOKEN set, callers must present that token.")
public final class ServeCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "SERVICE",
      description = "profile, compliance or clut (default: all).")
  private @Nullable StatelessService service;

  @Option(
      names = "--grpc-port",
      paramLabel = "P",
      description = "Default 50051; 0 takes a free one.")
  private int port = 50_051;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "Default 127.0.0.1. Any but loopback needs TLS and a token.")
  private String host = "127.0.0.1";

  @Option(names = "--tls-certificate", paramLabel = "PEM", description = "The certificate chain.")
  private @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "PEM", description = "Its PKCS #8 private key.")
  private @Nullable Path key;

  @Spec private @Nullable CommandSpec command;

  @Override
  public Integer call() throws InterruptedException {
    if ((certificate == null) != (key == null)) {
      throw new BadInputException("--tls-certificate and --tls-key go together.");
    }
    String token = System.getenv("ISOLUME_TOKEN");
    if (token == null ? !Channels.isLoopback(host) : token.isBlank()) {
      throw new BadInputException(
          "Listening on " + host + " needs a token for callers, in ISOLUME_TOKEN.");
    }
    List<StatelessService> chosen =
        service == null ? List.of(StatelessService.values()) : List.of(service);
    List<String> names = chosen.stream().map(each -> each.name().toLowerCase(Locale.ROOT)).toList();
    List<ServerServiceDefinition> services =
        chosen.stream().flatMap(each -> each.create().stream()).toList();
    Tls tls = certificate == null || key == null ? null : new Tls(certificate, key);
    ServiceHost server =
        ServiceHost.start(
            new ServiceHost.Options(String.join("-", names), host, port, tls, token), services);
    Runtime.getRuntime().addShutdownHook(new Thread(server::close));
    Objects.requireNonNull(command)
        .commandLine()
        .getOut()
        .println(
            "Serving " + String.join(", ", names) + ". Use --server " + host + ":" + server.port());
    new CountDownLatch(1).await();
    return ExitStatus.OK;
  }
}
