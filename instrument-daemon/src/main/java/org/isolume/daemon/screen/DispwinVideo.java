package org.isolume.daemon.screen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.store.VideoLuts;

/**
 * Monitors and video LUTs through ArgyllCMS's dispwin, for X11 without libxcb-randr. It gives no
 * EDID.
 */
final class DispwinVideo implements Video {
  private static final Pattern LISTED =
      Pattern.compile("(\\d+) = '(.*?),? at (-?\\d+), (-?\\d+), width (\\d+), height (\\d+)");

  private final HelperProgram dispwin;

  /** The program, and any arguments that every call starts with. */
  DispwinVideo(String... command) {
    dispwin =
        new HelperProgram(
            List.of(command), "Video LUTs need libxcb-randr, or ArgyllCMS's dispwin on the PATH");
  }

  /** dispwin lists them in its usage text. */
  @Override
  public List<Monitor> monitors() {
    return LISTED
        .matcher(dispwin.run(false, "-?"))
        .results()
        .map(
            found ->
                new Monitor(
                    "display-" + found.group(1),
                    ByteString.EMPTY,
                    Integer.parseInt(found.group(3)),
                    Integer.parseInt(found.group(4)),
                    Integer.parseInt(found.group(5)),
                    Integer.parseInt(found.group(6)),
                    found.group(1),
                    Integer.parseInt(found.group(1)) - 1))
        .toList();
  }

  @Override
  public VideoLut read(Monitor monitor) {
    return dispwin.withFile(
        ".cal",
        file -> {
          dispwin.run(true, "-d", monitor.handle(), "-s", file.toString());
          List<Rgb> entries =
              Files.readAllLines(file, ISO_8859_1).stream()
                  .dropWhile(line -> !line.strip().equals("BEGIN_DATA"))
                  .map(line -> line.strip().split("\\s+"))
                  .filter(row -> row.length == 4)
                  .map(
                      row ->
                          Rgb.clamped(
                              Double.parseDouble(row[1]),
                              Double.parseDouble(row[2]),
                              Double.parseDouble(row[3])))
                  .toList();
          if (entries.size() < 2) {
            throw new ScreenException("dispwin could not read the video LUT.");
          }
          return new VideoLut(entries);
        });
  }

  @Override
  public void write(Monitor monitor, VideoLut table) {
    // A row for each 8-bit level leaves nothing to dispwin's interpolation.
    int size = Math.max(256, table.entries().size());
    dispwin.withFile(
        ".cal",
        file -> {
          Files.writeString(file, VideoLuts.ofRamps(VideoLuts.toRamps(table, size)).toCal());
          return dispwin.run(true, "-d", monitor.handle(), file.toString());
        });
  }
}
