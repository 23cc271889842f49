package org.isolume.services.common;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Software;
import org.isolume.core.Text;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Repeats;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Fact;
import org.isolume.v1.MeterIdentity;

/** The description of measurement conditions that replies and reports share. */
public final class Conditions {
  private Conditions() {}

  /** Returns notes on what was assumed about the readings, and on how room light was handled. */
  public static List<String> notes(Measurements measurements, MeterIdentity meter) {
    List<String> notes = new ArrayList<>();
    if (meter.getEmulated()) {
      notes.add("These readings come from an emulated display and meter, not from real ones.");
    }
    notes.add(roomLight(measurements));
    if (meter.getSettingsCount() > 0) {
      notes.add("The meter's settings: " + String.join("; ", meter.getSettingsList()) + ".");
    }
    notes.addAll(measurements.notes());
    notes.addAll(Repeats.notes(measurements));
    return notes;
  }

  /** Returns the report's section on the conditions. */
  public static List<Block> blocks(Measurements measurements, MeterIdentity meter) {
    String meterName = (meter.getModel() + " " + meter.getSerialNumber()).strip();
    List<Fact> facts = new ArrayList<>();
    facts.add(
        new Fact("Readings", measurements.readings().size() + " from " + measurements.source()));
    facts.add(
        new Fact(
            "Meter",
            meterName.isEmpty()
                ? "not recorded"
                : meterName + (meter.getEmulated() ? " (emulated)" : "")));
    facts.add(
        new Fact(
            "Geometry", measurements.geometry() == Geometry.CONTACT ? "contact" : "telescopic"));
    facts.add(new Fact("Room light", roomLight(measurements)));
    facts.addAll(provenance());
    return List.of(new Block.Heading("Conditions"), new Block.Facts(facts));
  }

  /** When the report was made, and by what. */
  public static List<Fact> provenance() {
    return List.of(
        new Fact("Report made", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString()),
        new Fact(
            "Software",
            "Isolume " + Software.version() + ", which is not a certified medical device"));
  }

  /** The note on how room light was handled. */
  public static String roomLight(Measurements measurements) {
    RoomLight light = measurements.roomLight();
    boolean contact = measurements.geometry() == Geometry.CONTACT;
    if (light == null) {
      return contact
          ? "No room light was included: none was given (--ambient, or --lux with --reflection)."
          : "No room light was added: telescopic readings already hold it. Its amount was not given.";
    }
    Double lux = light.illuminanceLux();
    String amount =
        "Room light of "
            + Text.number(light.reflectedLuminance())
            + " cd/m²"
            + (lux == null ? "" : " (" + Text.number(lux) + " lux)");
    return amount
        + (contact
            ? " was added once to the contact readings."
            : " is already in the telescopic readings and was not added again.");
  }
}
