package org.isolume.core.calibration;

import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;

/** Three curves, one a channel, as drives for evenly spaced inputs from black to white. */
public record VideoLut(List<Rgb> entries) {
  public static final VideoLut IDENTITY = new VideoLut(List.of(Rgb.BLACK, Rgb.WHITE));

  public VideoLut {
    if (entries.size() < 2) {
      throw new IllegalArgumentException("A video LUT has at least two entries");
    }
    entries = List.copyOf(entries);
  }

  public Rgb apply(Rgb input) {
    return Rgb.clamped(
        channel(0, input.red()), channel(1, input.green()), channel(2, input.blue()));
  }

  /** One table that does what this one and then {@code next} do. */
  public VideoLut followedBy(VideoLut next) {
    return new VideoLut(entries.stream().map(next::apply).toList());
  }

  /** The text of lut.csv. */
  public String toCsv(int bits) {
    StringBuilder text = new StringBuilder("input,red,green,blue\n");
    for (int input = 0; input < entries.size(); input++) {
      text.append(input);
      for (double drive : entries.get(input).toArray()) {
        text.append(',').append(Math.round(drive * ((1 << bits) - 1)));
      }
      text.append('\n');
    }
    return text.toString();
  }

  /** The text of an ArgyllCMS .cal file. */
  public String toCal() {
    StringBuilder text =
        new StringBuilder(
            """
        CAL

        DESCRIPTOR "Display calibration curves"
        ORIGINATOR "Isolume"
        DEVICE_CLASS "DISPLAY"
        COLOR_REP "RGB"

        NUMBER_OF_FIELDS 4
        BEGIN_DATA_FORMAT
        RGB_I RGB_R RGB_G RGB_B
        END_DATA_FORMAT

        """);
    text.append("NUMBER_OF_SETS ").append(entries.size()).append("\nBEGIN_DATA\n");
    for (int input = 0; input < entries.size(); input++) {
      Rgb drive = entries.get(input);
      text.append(
          Text.format(
              "%.8f %.8f %.8f %.8f\n",
              input / (entries.size() - 1.0), drive.red(), drive.green(), drive.blue()));
    }
    return text.append("END_DATA\n").toString();
  }

  private double channel(int channel, double input) {
    double position = input * (entries.size() - 1);
    int below = Math.min((int) position, entries.size() - 2);
    double low = entries.get(below).toArray()[channel];
    return low + (position - below) * (entries.get(below + 1).toArray()[channel] - low);
  }
}
