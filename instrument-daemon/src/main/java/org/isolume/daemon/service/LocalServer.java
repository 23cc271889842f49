package org.isolume.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.Status;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.TlsIdentity;
import org.isolume.daemon.central.Credentials;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.store.Claim;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.rpc.Channels;

/**
 * The gRPC server of the measurement service. Its address and its token are files in the data
 * folder, so another user of the same machine cannot take the screen.
 */
public final class LocalServer implements AutoCloseable {
  private static final String ADDRESS = "address";
  private static final String TOKEN = "token";

  private final Path data;
  private final Server server;
  private final String address;

  LocalServer(Settings settings, MeasurementService service) {
    data = settings.data();
    Settings.Listening where = settings.listening();
    byte[] expected = ("Bearer " + DurableFiles.secret(data.resolve(TOKEN))).getBytes(UTF_8);
    try {
      ServerCredentials credentials =
          where.certificate() == null || where.key() == null
              ? InsecureServerCredentials.create()
              : TlsServerCredentials.newBuilder()
                  .keyManager(new TlsIdentity(where.certificate(), where.key()))
                  .build();
      server =
          NettyServerBuilder.forAddress(
                  new InetSocketAddress(where.host(), where.port()), credentials)
              .permitKeepAliveTime(10, TimeUnit.SECONDS)
              .addService(ServerInterceptors.intercept(service, new Doorkeeper(expected)))
              .addService(ProtoReflectionServiceV1.newInstance())
              .build()
              .start();
    } catch (IOException | IllegalArgumentException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new BadInputException(
          "Cannot listen on " + where.host() + ":" + where.port() + ": " + cause.getMessage(), e);
    }
    InetAddress bound = ((InetSocketAddress) server.getListenSockets().get(0)).getAddress();
    String host = bound.isAnyLocalAddress() ? "localhost" : where.host();
    address = (host.contains(":") ? "[" + host + "]" : host) + ":" + server.getPort();
    DurableFiles.write(data.resolve(ADDRESS), address.getBytes(UTF_8));
  }

  /** A channel to the daemon that runs with these settings. */
  public static ManagedChannel dial(Settings settings) {
    Path data = settings.data();
    Optional<byte[]> found = DurableFiles.read(data.resolve(ADDRESS));
    // A daemon that was killed leaves its address behind, but not its lock.
    Optional<Claim> unclaimed = found.flatMap(address -> Claim.tryFor(data.resolve(Daemon.LOCK)));
    unclaimed.ifPresent(Claim::close);
    if (found.isEmpty() || unclaimed.isPresent()) {
      throw Status.ABORTED
          .withDescription(
              "No daemon is running with its data in "
                  + data
                  + ". Start 'isolume daemon'"
                  + (Credentials.ofComputer(settings).isPresent()
                      ? " on the desktop that the monitors show."
                      : "."))
          .asRuntimeException();
    }
    String address = new String(found.orElseThrow(), UTF_8);
    return Channels.open(
        address, settings.listening().certificate(), DurableFiles.secret(data.resolve(TOKEN)));
  }

  String address() {
    return address;
  }

  @Override
  public void close() {
    try {
      server.shutdown().awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    server.shutdownNow();
    DurableFiles.delete(data.resolve(ADDRESS));
  }

  private static final class Doorkeeper implements ServerInterceptor {
    private final byte[] expected;

    Doorkeeper(byte[] expected) {
      this.expected = expected;
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
      if (MessageDigest.isEqual(
          expected, String.valueOf(headers.get(Channels.AUTHORIZATION)).getBytes(UTF_8))) {
        return next.startCall(call, headers);
      }
      call.close(
          Status.UNAUTHENTICATED.withDescription("Send the token from the daemon's data folder."),
          new Metadata());
      return new ServerCall.Listener<>() {};
    }
  }
}
