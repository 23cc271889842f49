package org.isolume.rpc;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ProxyDetector;
import io.grpc.TlsChannelCredentials;
import io.grpc.stub.MetadataUtils;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.rpc.internal.FileTrust;
import org.isolume.rpc.internal.ForwardProxy;
import org.isolume.v1.BenchGrpc;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.PatchesGrpc;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.SurveyGrpc;
import org.jspecify.annotations.Nullable;

/** Opens channels to Isolume's services. */
public final class Channels {
  /** The largest message that any client or service accepts. */
  public static final int MAX_MESSAGE_BYTES = 96 << 20;

  /** Carries {@code Bearer <token>}. */
  public static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  private static final Duration DEFAULT_DEADLINE = Duration.ofMinutes(2);
  private static final Pattern TARGET =
      Pattern.compile("(https?://)?([\\w.-]+|\\[[0-9a-fA-F:]+\\]):(\\d{1,5})/?");
  private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d+){3}|\\[::1\\]");

  /** A call to a service that keeps nothing is safe to repeat on another replica. */
  private static final Map<String, ?> RETRIES =
      Map.of(
          "methodConfig",
          List.of(
              Map.of(
                  "name",
                      Stream.of(
                              ComplianceGrpc.SERVICE_NAME,
                              SurveyGrpc.SERVICE_NAME,
                              BenchGrpc.SERVICE_NAME,
                              ProfileGrpc.SERVICE_NAME,
                              PatchesGrpc.SERVICE_NAME)
                          .map(service -> Map.of("service", service))
                          .toList(),
                  "retryPolicy",
                      Map.of(
                          "maxAttempts",
                          3.0,
                          "initialBackoff",
                          "0.1s",
                          "maxBackoff",
                          "1s",
                          "backoffMultiplier",
                          3.0,
                          "retryableStatusCodes",
                          List.of("UNAVAILABLE")))));

  private Channels() {}

  /**
   * Opens a channel that balances over all of a name's addresses, passes the request ID on and
   * gives each unary call a deadline.
   *
   * @param target {@code HOST:PORT}. TLS is used unless the host is loopback and no certificate is
   *     given; {@code https://} before it asks for TLS there too, and {@code http://} for none
   * @param caCertificate a PEM file to trust in place of the system's authorities
   * @throws IllegalArgumentException with a message for the user
   */
  public static ManagedChannel open(
      String target, @Nullable Path caCertificate, @Nullable String token) {
    return open(target, caCertificate, token, host -> null);
  }

  /**
   * The same for a client that may stand behind a proxy. It obeys HTTPS_PROXY and NO_PROXY, except
   * for loopback.
   *
   * @param proxy to use whatever those say; or null
   */
  public static ManagedChannel openThroughProxy(
      String target,
      @Nullable Path caCertificate,
      @Nullable String token,
      @Nullable ProxyDetector proxy) {
    return open(
        target,
        caCertificate,
        token,
        host -> proxy != null || isLoopback(host) ? proxy : ForwardProxy.of(System.getenv(), host));
  }

  private static ManagedChannel open(
      String target,
      @Nullable Path caCertificate,
      @Nullable String token,
      Function<String, @Nullable ProxyDetector> proxyForHost) {
    Matcher parts = TARGET.matcher(target);
    if (!parts.matches() || Integer.parseInt(parts.group(3)) > 65_535) {
      throw new IllegalArgumentException("A server is named as HOST:PORT, not '" + target + "'.");
    }
    String host = parts.group(2);
    boolean tls =
        parts.group(1) == null
            ? caCertificate != null || !isLoopback(host)
            : parts.group(1).equals("https://");
    keepBuffers();
    ManagedChannelBuilder<?> builder =
        Grpc.newChannelBuilder(
                "dns:///" + host + ":" + parts.group(3), credentials(tls, caCertificate))
            .proxyDetector(proxyForHost.apply(host))
            .defaultLoadBalancingPolicy("round_robin")
            .maxInboundMessageSize(MAX_MESSAGE_BYTES)
            .keepAliveTime(60, TimeUnit.SECONDS)
            .defaultServiceConfig(RETRIES)
            .intercept(new DefaultDeadline(), RequestIds.sending());
    if (token != null) {
      Metadata headers = new Metadata();
      headers.put(AUTHORIZATION, "Bearer " + token);
      builder.intercept(MetadataUtils.newAttachHeadersInterceptor(headers));
    }
    return builder.build();
  }

  /**
   * Has the channels and servers that are built from now on use Netty's own allocator. The one that
   * gRPC prefers frees its memory after each large message, and so doubles the cost of a frame.
   */
  public static void keepBuffers() {
    System.getProperties().putIfAbsent("io.grpc.netty.useCustomAllocator", "false");
  }

  /** Whether a host name or address is this machine's loopback, judged without a look-up. */
  public static boolean isLoopback(String host) {
    return host.equals("::1") || LOOPBACK.matcher(host).matches();
  }

  private static ChannelCredentials credentials(boolean tls, @Nullable Path caCertificate) {
    if (!tls) {
      return InsecureChannelCredentials.create();
    }
    if (caCertificate == null) {
      return TlsChannelCredentials.create();
    }
    return TlsChannelCredentials.newBuilder().trustManager(new FileTrust(caCertificate)).build();
  }

  private static final class DefaultDeadline implements ClientInterceptor {
    @Override
    public <Q, R> ClientCall<Q, R> interceptCall(
        MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
      boolean unbounded =
          options.getDeadline() == null && method.getType() == MethodDescriptor.MethodType.UNARY;
      return next.newCall(
          method, unbounded ? options.withDeadlineAfter(DEFAULT_DEADLINE) : options);
    }
  }
}
