package org.isolume.services.fleet;

import io.grpc.BindableService;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.isolume.rpc.Callers;
import org.isolume.services.common.FleetStubs;
import org.isolume.testing.InProcessServices;
import org.isolume.v1.ArchiveGrpc;
import org.isolume.v1.ArchivePiece;
import org.isolume.v1.BackUpFleetRequest;

/** Central QA on a database in memory: today's code, or that of an unpacked release. */
final class WorldServer implements FleetStubs, AutoCloseable {
  private static final String FLEET = "org.isolume.services.fleet.";
  private static final AtomicInteger DATABASES = new AtomicInteger();

  final TestFleet.MovingClock clock = new TestFleet.MovingClock();
  private final ClassLoader code;
  private final BindableService compliance;
  private String url = newUrl();
  private InProcessServices services;
  private AutoCloseable central;

  WorldServer(ClassLoader code, BindableService compliance) {
    this.code = code;
    this.compliance = compliance;
    start();
  }

  /**
   * A release's own classes, which share only gRPC, the log and the database driver with the test.
   */
  static ClassLoader release(Path folder) throws IOException {
    List<URL> jars = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder.resolve("lib"))) {
      for (Path jar : files.toList()) {
        jars.add(jar.toUri().toURL());
      }
    }
    return new URLClassLoader(
        jars.toArray(URL[]::new),
        new ClassLoader(ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (!name.matches("(io\\.grpc|com\\.google|org\\.slf4j|org\\.h2)\\..*")) {
              throw new ClassNotFoundException(name);
            }
            return WorldServer.class.getClassLoader().loadClass(name);
          }
        });
  }

  @Override
  public Channel channel() {
    return ClientInterceptors.intercept(services.channel(), Callers.sending());
  }

  void backUp(Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      Iterator<ArchivePiece> pieces =
          ArchiveGrpc.newBlockingStub(channel())
              .backUpFleet(BackUpFleetRequest.getDefaultInstance());
      while (pieces.hasNext()) {
        pieces.next().getContent().writeTo(out);
      }
    }
  }

  /** Loses the database, and goes on from a backup. */
  void restore(Path file) throws Exception {
    close();
    url = newUrl();
    Object settings = databaseSettings();
    code.loadClass(FLEET + "FleetBackups")
        .getMethod("restore", Path.class, settings.getClass())
        .invoke(null, file, settings);
    start();
  }

  @Override
  public void close() throws Exception {
    central.close();
    services.close();
    try (Connection connection = DriverManager.getConnection(url, "isolume", "");
        Statement statement = connection.createStatement()) {
      statement.execute("shutdown");
    }
  }

  private void start() {
    try {
      services = new InProcessServices(compliance);
      Object database = databaseSettings();
      Class<?> settings = code.loadClass(FLEET + "FleetSettings");
      Class<?> application = code.loadClass(FLEET + "FleetApplication");
      central =
          (AutoCloseable)
              application
                  .getMethod("open", settings, Channel.class, Channel.class)
                  .invoke(
                      null,
                      Stream.of(settings.getConstructors())
                          .filter(each -> each.getParameterCount() == 3)
                          .findFirst()
                          .orElseThrow()
                          .newInstance(database, null, clock),
                      services.channel(),
                      services.channel());
      ServerInterceptor callers =
          (ServerInterceptor)
              code.loadClass("org.isolume.rpc.Callers").getMethod("receiving").invoke(null);
      for (Object service : (List<?>) application.getMethod("services").invoke(central)) {
        services.add(ServerInterceptors.intercept((ServerServiceDefinition) service, callers));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private Object databaseSettings() throws ReflectiveOperationException {
    return code.loadClass(FLEET + "store.DatabaseSettings")
        .getConstructor(String.class, String.class, String.class)
        .newInstance(url, "isolume", "");
  }

  private static String newUrl() {
    return "jdbc:h2:mem:world"
        + DATABASES.incrementAndGet()
        + ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;QUERY_CACHE_SIZE=256;DB_CLOSE_DELAY=-1";
  }
}
