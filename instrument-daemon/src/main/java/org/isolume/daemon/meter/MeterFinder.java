package org.isolume.daemon.meter;

import java.util.List;
import java.util.Locale;
import org.isolume.v1.FindMetersResponse;
import org.isolume.v1.MeterChoice;
import org.jspecify.annotations.Nullable;

/**
 * Finds meters by the names that the system gives to USB devices. It opens no port, since a command
 * for one meter could upset whatever else is there.
 */
public final class MeterFinder {
  /**
   * @param usbName what a port's description holds; null if the model has no USB port of its own
   */
  private record Entry(
      MeterModel model, String title, @Nullable String usbName, String preparation) {}

  private static final List<Entry> MODELS =
      List.of(
          new Entry(
              MeterModel.MANUAL,
              "Type the readings (RaySafe, RTI, IBA or any other)",
              null,
              "Set the meter to luminance, and zero it. You type what it shows for each patch."),
          new Entry(
              MeterModel.SPOTREAD,
              "USB colorimeter (i1Display, Calibrite, Spyder)",
              null,
              "Move its diffuser or cap off the lens. It needs ArgyllCMS on this computer."),
          new Entry(
              MeterModel.CA410,
              "Konica Minolta CA-410",
              "CA-?410",
              "It is zeroed at the start of the run."),
          new Entry(
              MeterModel.LS100,
              "Konica Minolta LS-100 or LS-110",
              null,
              "Hold F while switching it on."),
          new Entry(
              MeterModel.CR100,
              "Colorimetry Research CR-100 or CR-250",
              "CR-?(100|250)",
              "Fit the standard lens and no filter."),
          new Entry(
              MeterModel.PR655,
              "Photo Research PR-655 or PR-670",
              "PR-?(655|670)",
              "Switch it on, and take its cap off."),
          new Entry(
              MeterModel.K10,
              "Klein K-10",
              "K-?10",
              "The calibrations that are stored in the meter are not used."),
          new Entry(MeterModel.MAVO, "Gossen MAVO-MONITOR", "MAVO-? ?MONITOR", "Switch it on."),
          new Entry(
              MeterModel.MAVOSPOT,
              "Gossen MAVO-SPOT 2",
              "MAVO-? ?SPOT",
              "With its contact probe, it touches the screen."));

  private MeterFinder() {}

  /** Every model, and the meters that are plugged in. */
  public static FindMetersResponse.Builder search() {
    return among(SerialPorts.list(), SpotreadProcess.usbInstruments());
  }

  /**
   * @param colorimeters the names of spotread's instruments on USB
   */
  public static FindMetersResponse.Builder among(
      List<SerialPorts.Port> ports, List<String> colorimeters) {
    FindMetersResponse.Builder reply = FindMetersResponse.newBuilder();
    MODELS.forEach(entry -> reply.addModels(describe(entry.model(), "")));
    for (SerialPorts.Port port : ports) {
      reply.addPortsBuilder().setName(port.name()).setDescription(port.description());
      MODELS.stream()
          .filter(
              entry ->
                  entry.usbName() != null
                      && port.description().matches("(?is).*\\b" + entry.usbName() + "(?!\\d).*"))
          .forEach(entry -> reply.addFound(describe(entry.model(), port.name())));
    }
    // A run with no port uses the first of them.
    colorimeters.stream()
        .findFirst()
        .map(name -> name.replaceFirst("^[^(]*\\((.*)\\)$", "$1"))
        .ifPresent(name -> reply.addFound(describe(MeterModel.SPOTREAD, "").setTitle(name)));
    return reply;
  }

  /** A model as it is offered to the user, on a port unless that is empty. */
  public static FindMetersResponse.Meter.Builder describe(MeterModel model, String port) {
    Entry entry = MODELS.stream().filter(it -> it.model() == model).findFirst().orElseThrow();
    return FindMetersResponse.Meter.newBuilder()
        .setChoice(
            MeterChoice.newBuilder()
                .setModel(model.name().toLowerCase(Locale.ROOT))
                .setPort(port)
                .setGeometry(model.geometry()))
        .setTitle(entry.title() + (port.isEmpty() ? "" : " on " + port))
        .setNeedsPort(model.needsPort() && port.isEmpty())
        .setPreparation(entry.preparation());
  }
}
