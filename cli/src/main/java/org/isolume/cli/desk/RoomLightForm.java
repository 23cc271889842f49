package org.isolume.cli.desk;

import java.util.List;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import org.isolume.core.Text;
import org.isolume.v1.Ambient;
import org.isolume.v1.FindMetersResponse;
import org.isolume.v1.ReadRoomLightRequest;

/** The room light of a run, where the configuration does not give it. */
final class RoomLightForm {
  private enum Way {
    NONE("Not measured"),
    REFLECTED("Measured on the screen while it is off, in cd/m²"),
    LUX("Measured at the screen, facing the room, in lux");

    private final String title;

    Way(String title) {
      this.title = title;
    }
  }

  private final ColumnPanel card = Widgets.card();
  private final JComboBox<Way> way = Widgets.choice(List.of(Way.values()), it -> it.title);
  private final JTextField reflected = Widgets.input("", "Such as 0.1");
  private final JTextField lux = Widgets.input("", "Such as 20");
  private final JTextField coefficient =
      Widgets.input("", "In cd/m² per lux, from the display's data sheet, such as 0.005");
  private final JTextArea note = Widgets.text("", Widgets.QUIET);
  private final JPanel reflectedField = Widgets.field("Reflected, in cd/m²", reflected);
  private final JPanel coefficientField = Widgets.field("Reflection coefficient", coefficient);
  private final JPanel luxField;

  RoomLightForm(DeskPage page, FindMetersResponse offer, Ambient last) {
    JButton read = Widgets.button("&Read it with the colorimeter", () -> read(page));
    read.setVisible(
        offer.getFoundList().stream().anyMatch(it -> it.getChoice().getModel().equals("spotread")));
    luxField = Widgets.field("Illuminance, in lux", lux, read);
    if (offer.getRoomLightConfigured()) {
      card.add(Widgets.text("The room light comes from this computer's configuration."));
      return;
    }
    Stream.of(Widgets.field("Room light", way), reflectedField, luxField, coefficientField, note)
        .forEach(card::add);
    way.addActionListener(event -> chosen());
    if (last.hasReflectedLuminance()) {
      reflected.setText(Text.number(last.getReflectedLuminance()));
      way.setSelectedItem(Way.REFLECTED);
    } else if (last.hasIlluminanceLux()) {
      lux.setText(Text.number(last.getIlluminanceLux()));
      coefficient.setText(Text.number(last.getReflectionCoefficient()));
      way.setSelectedItem(Way.LUX);
    }
    chosen();
    if (way.getSelectedItem() != Way.NONE) {
      note.setText(
          "These are the last run's figures. Change them if the light or the display is another.");
    }
  }

  JComponent component() {
    return card;
  }

  Ambient ambient() {
    Ambient.Builder ambient = Ambient.newBuilder();
    if (way.getSelectedItem() == Way.REFLECTED) {
      ambient.setReflectedLuminance(Widgets.number(reflected, "the reflected room light in cd/m²"));
    } else if (way.getSelectedItem() == Way.LUX) {
      ambient
          .setIlluminanceLux(Widgets.number(lux, "the room light in lux"))
          .setReflectionCoefficient(Widgets.number(coefficient, "the reflection coefficient"));
    }
    return ambient.build();
  }

  private void chosen() {
    reflectedField.setVisible(way.getSelectedItem() == Way.REFLECTED);
    luxField.setVisible(way.getSelectedItem() == Way.LUX);
    coefficientField.setVisible(luxField.isVisible());
    note.setText(
        way.getSelectedItem() == Way.NONE
            ? "A meter that touches the screen does not see the room. Without this figure, the result holds only in the dark."
            : "Measure it with the lights as they are for reading.");
    card.revalidate();
  }

  private void read(DeskPage page) {
    page.showProblem("");
    note.setText(
        "Reading. Hold the colorimeter at the screen, facing the room, with its diffuser over the lens.");
    page.desk
        .client()
        .call(
            daemon ->
                daemon.readRoomLight(
                    ReadRoomLightRequest.newBuilder().setModel("spotread").build()),
            reading -> {
              lux.setText(Text.number(reading.getIlluminanceLux()));
              note.setText("Now move the diffuser off the lens.");
            },
            page::showProblem);
  }
}
