package org.isolume.cli.desk;

import java.util.List;
import java.util.stream.Stream;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import org.isolume.core.BadInputException;
import org.isolume.v1.FindMetersResponse;
import org.isolume.v1.MeterChoice;
import org.isolume.v1.MeterGeometry;

/** The choice of a meter. It starts at one that was found, or else at the last run's. */
final class MeterForm {
  private static final String TYPED = "manual";
  private static final List<MeterGeometry> GEOMETRIES =
      List.of(MeterGeometry.METER_GEOMETRY_CONTACT, MeterGeometry.METER_GEOMETRY_TELESCOPIC);

  private final ColumnPanel card = Widgets.card();
  private final JComboBox<FindMetersResponse.Meter> meter;
  private final JComboBox<FindMetersResponse.Port> port;
  private final JComboBox<MeterGeometry> geometry =
      Widgets.choice(
          GEOMETRIES,
          it ->
              it == MeterGeometry.METER_GEOMETRY_CONTACT
                  ? "Touches the screen"
                  : "Stands away from the screen, and sees the room light");
  private final JTextField name = Widgets.input("", "For the report, such as RaySafe X2");
  private final JTextField serial = Widgets.input("", "Serial number");
  private final JTextArea preparation = Widgets.text("", Widgets.QUIET);
  private final JPanel portField;
  private final JPanel nameField = Widgets.field("Model", name, serial);

  MeterForm(FindMetersResponse offer, MeterChoice last) {
    List<FindMetersResponse.Meter> all =
        Stream.concat(offer.getFoundList().stream(), offer.getModelsList().stream()).toList();
    meter = Widgets.choice(all, FindMetersResponse.Meter::getTitle);
    port =
        Widgets.choice(
            offer.getPortsList(), it -> (it.getName() + "  " + it.getDescription()).strip());
    port.setSelectedItem(
        offer.getPortsList().stream()
            .filter(it -> it.getName().equals(last.getPort()))
            .findFirst()
            .orElse(null));
    portField = Widgets.field("Port", port);
    serial.getAccessibleContext().setAccessibleName("Serial number");
    name.setColumns(20);
    serial.setColumns(10);
    card.add(
        Widgets.text(
            offer.getFoundCount() > 0
                ? "A meter was found. Choose another if this is not yours."
                : "No meter was found. Choose yours, or type its readings."));
    card.add(Widgets.field("Meter", meter));
    card.add(portField);
    card.add(nameField);
    card.add(Widgets.field("The meter", geometry));
    card.add(preparation);
    meter.addActionListener(event -> chosen());
    (offer.getFoundCount() > 0 ? offer.getFoundList() : all)
        .stream()
            .filter(it -> it.getChoice().getModel().equals(last.getModel()))
            .findFirst()
            .ifPresent(meter::setSelectedItem);
    chosen();
    if (selected().getChoice().getModel().equals(last.getModel())) {
      geometry.setSelectedItem(last.getGeometry());
      name.setText(last.getTypedFrom().getModel());
      serial.setText(last.getTypedFrom().getSerialNumber());
    }
  }

  JComponent component() {
    return card;
  }

  MeterChoice choice() {
    MeterChoice.Builder choice =
        selected().getChoice().toBuilder().setGeometry(GEOMETRIES.get(geometry.getSelectedIndex()));
    if (portField.isVisible()) {
      if (port.getSelectedIndex() < 0) {
        throw new BadInputException(
            port.getItemCount() == 0
                ? "This computer has no serial port. Plug the meter in, and look for meters again."
                : "Choose the port that the meter is plugged into.");
      }
      choice.setPort(port.getItemAt(port.getSelectedIndex()).getName());
    }
    if (nameField.isVisible()) {
      choice.getTypedFromBuilder().setModel(name.getText()).setSerialNumber(serial.getText());
    }
    return choice.build();
  }

  private FindMetersResponse.Meter selected() {
    return meter.getItemAt(meter.getSelectedIndex());
  }

  private void chosen() {
    FindMetersResponse.Meter now = selected();
    portField.setVisible(now.getNeedsPort());
    nameField.setVisible(now.getChoice().getModel().equals(TYPED));

    geometry.setSelectedItem(now.getChoice().getGeometry());
    preparation.setText(now.getPreparation());
    card.revalidate();
  }
}
