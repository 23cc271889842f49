package org.isolume.daemon.config;

import io.grpc.ProxyDetector;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Software;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.RoomLightModel;
import org.isolume.daemon.run.RunOptions;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.rpc.Channels;
import org.isolume.rpc.internal.ForwardProxy;
import org.isolume.v1.Ambient;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.WorkstationInfo;
import org.jspecify.annotations.Nullable;

/**
 * The daemon's settings. The sample configuration explains each one.
 *
 * @param computer the {@link ComputerFolder}; null for an emulated trial that names none, which
 *     must not report as the real workstation
 * @param proxy the way to central QA; null for what the environment says
 * @param displays those that are looked after; empty for all
 */
public record Settings(
    Path data,
    @Nullable Path computer,
    WorkstationInfo workstation,
    @Nullable String server,
    @Nullable Path ca,
    @Nullable ProxyDetector proxy,
    Listening listening,
    List<String> displays,
    Duration lutCheck,
    Measuring measuring,
    RoomLighting room,
    Warning warning,
    Controlling control,
    Telling telling,
    Viewers viewers,
    @Nullable Emulation emulation) {

  /** The address and TLS settings of the measurement service. */
  public record Listening(String host, int port, @Nullable Path certificate, @Nullable Path key) {
    public Listening {
      if ((certificate == null) != (key == null)) {
        throw new BadInputException("tls-certificate and tls-key go together.");
      }
      if (certificate == null && !Channels.isLoopback(host)) {
        throw new BadInputException(
            "Listening on " + host + " needs tls-certificate and tls-key; only loopback does not.");
      }
    }
  }

  /**
   * @param policyId for a display to which central QA has given none
   */
  public record Measuring(
      @Nullable MeterSetup meter, MeterGeometry geometry, String policyId, RunOptions options) {}

  /**
   * @param stated the room light as configured, whose illuminance a meter's replaces
   * @param port of the room light meter
   * @param followAfter how long the light stays away before a table follows it; null if none does
   */
  public record RoomLighting(
      Ambient stated,
      RoomLightModel meter,
      @Nullable String port,
      Duration interval,
      @Nullable Duration followAfter) {}

  /**
   * The use of DDC/CI.
   *
   * @param backlight whether every calibration may set the monitor's brightness
   */
  public record Controlling(boolean enabled, Duration interval, boolean backlight) {}

  /**
   * How the person at the desk is told of a display's state.
   *
   * @param windowCommand what the tray icon runs to open the window; empty if it has none
   */
  public record Telling(boolean tray, boolean notices, List<String> windowCommand) {}

  /**
   * @param unattended whether measuring begins when nobody answers
   */
  public record Warning(Duration length, Duration putOff, boolean unattended) {}

  /**
   * @param readingTime how long each reading takes
   */
  public record Emulation(
      List<String> panels, @Nullable Double illuminanceLux, Duration readingTime) {}

  private static final int DAY_SECONDS = 86_400;
  private static final Pattern ADDRESS = Pattern.compile("\\[?([\\w.:-]+?)]?:(\\d{1,5})");

  public static Settings of(ConfigFile file) {
    return of(file, List.of());
  }

  public static Settings of(ConfigFile file, List<String> windowCommand) {
    Emulation emulation = emulation(file);
    return new Settings(
        file.path("data").orElseGet(DurableFiles::userFolder),
        file.path("computer-folder")
            .orElse(emulation == null ? ComputerFolder.defaultPath() : null),
        WorkstationInfo.newBuilder()
            .setHostName(file.text("name").orElseGet(Settings::hostName))
            .setOperatingSystem(
                System.getProperty("os.name") + " " + System.getProperty("os.version"))
            .setSoftwareVersion(Software.version())
            .build(),
        file.text("server").orElse(null),
        file.path("ca").orElse(null),
        file.text("proxy").map(Settings::proxy).orElse(null),
        listening(file),
        file.list("displays"),
        seconds(file.number("lut-check-seconds", 0.05, 3600).orElse(5.0)),
        measuring(file, emulation != null),
        room(file, emulation),
        new Warning(
            seconds(
                file.number("warning-seconds", 0.05, 3600).orElse(emulation == null ? 60.0 : 2.0)),
            seconds(60 * file.number("put-off-minutes", 0.001, 1440).orElse(30.0)),
            file.flag("unattended", emulation != null)),
        new Controlling(
            file.flag("monitor-control", true),
            seconds(file.number("monitor-check-seconds", 0.05, 3600).orElse(20.0)),
            file.flag("backlight", false)),
        new Telling(file.flag("tray", true), file.flag("notices", true), windowCommand),
        Viewers.of(file),
        emulation);
  }

  /** Not through {@link ConfigFile#get}, whose message would quote the password. */
  private static ProxyDetector proxy(String address) {
    try {
      return ForwardProxy.parse("The setting proxy", address);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static Listening listening(ConfigFile file) {
    InetSocketAddress address =
        file.get(
                "listen",
                value -> {
                  Matcher parts = ADDRESS.matcher(value);
                  if (!parts.matches()) {
                    throw new BadInputException("it takes HOST:PORT.");
                  }
                  return InetSocketAddress.createUnresolved(
                      parts.group(1), Integer.parseInt(parts.group(2)));
                })
            .orElse(InetSocketAddress.createUnresolved("127.0.0.1", 0));
    return new Listening(
        address.getHostString(),
        address.getPort(),
        file.path("tls-certificate").orElse(null),
        file.path("tls-key").orElse(null));
  }

  private static Measuring measuring(ConfigFile file, boolean emulated) {
    Optional<MeterModel> model =
        file.get("meter", MeterModel::named)
            .or(() -> emulated ? Optional.of(MeterModel.CA410) : Optional.empty());
    if (emulated && file.text("port").isPresent()) {
      throw new BadInputException("Set either port, for a real meter, or emulate.");
    }
    return new Measuring(
        model
            .map(
                it ->
                    new MeterSetup(
                            it,
                            file.text("port").orElse(""),
                            file.text("display-type").orElse(""),
                            file.path("ccmx").orElse(null),
                            file.text("meter-name").orElse(""))
                        .withCcss(file.path("ccss").orElse(null)))
            .orElse(null),
        file.choice("geometry", "CONTACT", "TELESCOPIC")
            .map(name -> MeterGeometry.valueOf("METER_GEOMETRY_" + name))
            .or(() -> model.filter(it -> !emulated).map(MeterModel::geometry))
            .orElse(MeterGeometry.METER_GEOMETRY_CONTACT),
        file.text("policy").orElse("tg18-primary"),
        new RunOptions(
            seconds(60 * file.number("warm-up-minutes", 0, 240).orElse(30.0)),
            file.choice("uniformity", "0", "5", "9").map(Integer::parseInt).orElse(0),
            file.choice("thorough", "YES", "NO").map("YES"::equals).orElse(false)));
  }

  private static RoomLighting room(ConfigFile file, @Nullable Emulation emulation) {
    Ambient.Builder stated = Ambient.newBuilder();
    file.number("ambient", 0, 1000).ifPresent(stated::setReflectedLuminance);
    file.number("lux", 0, 100_000).ifPresent(stated::setIlluminanceLux);
    file.number("reflection", 0, 0.3).ifPresent(stated::setReflectionCoefficient);
    RoomLightModel meter =
        file.get("room-light-meter", RoomLightModel::named).orElse(RoomLightModel.CL200A);
    String port =
        file.text("room-light-port")
            .orElse(meter == RoomLightModel.SPOTREAD ? RoomLightModel.USB : null);
    boolean inLux =
        stated.hasIlluminanceLux()
            || port != null
            || (emulation != null && emulation.illuminanceLux() != null);
    if (inLux != stated.hasReflectionCoefficient() || (inLux && stated.hasReflectedLuminance())) {
      throw new BadInputException(
          "Set the room light as ambient alone, or as reflection with lux, room-light-port or emulate-lux.");
    }
    boolean follow = file.flag("follow-room", false);
    if (follow
        && !(stated.getReflectionCoefficient() > 0
            && (port != null || (emulation != null && emulation.illuminanceLux() != null)))) {
      throw new BadInputException(
          "follow-room needs room-light-port, and a reflection above zero.");
    }
    Duration after = seconds(60 * file.number("follow-room-minutes", 0.001, 240).orElse(5.0));
    return new RoomLighting(
        stated.build(),
        meter,
        port,
        seconds(file.number("room-light-seconds", 0.05, DAY_SECONDS).orElse(follow ? 10.0 : 60.0)),
        follow ? after : null);
  }

  private static @Nullable Emulation emulation(ConfigFile file) {
    List<String> panels = file.list("emulate");
    if (panels.size() > 16) {
      throw new BadInputException("emulate takes at most 16 panels, not " + panels.size() + ".");
    }
    return panels.isEmpty()
        ? null
        : new Emulation(
            panels,
            file.number("emulate-lux", 0, 100_000).orElse(null),
            seconds(file.number("emulate-reading-seconds", 0, 60).orElse(0.1)));
  }

  private static Duration seconds(double seconds) {
    return Duration.ofMillis(Math.round(1000 * seconds));
  }

  /** Linux and Windows tell it without a look-up, which can hang while the network is down. */
  /** The operating system's name for this computer. */
  public static String hostName() {
    try {
      Path linux = Path.of("/proc/sys/kernel/hostname");
      String name =
          Files.isReadable(linux)
              ? Files.readAllLines(linux).get(0)
              : System.getenv("COMPUTERNAME");
      return name == null ? InetAddress.getLocalHost().getHostName() : name;
    } catch (IOException e) {
      throw new BadInputException(
          "This machine's name is unknown. Set name in the configuration.", e);
    }
  }
}
