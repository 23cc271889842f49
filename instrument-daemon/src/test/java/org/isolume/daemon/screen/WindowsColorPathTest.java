package org.isolume.daemon.screen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import com.sun.jna.WString;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Against a stand-in for Windows that follows wingdi.h and icm.h. Only DISPLAY2 is ever affected.
 */
class WindowsColorPathTest
    implements WindowsColorPath.DisplayConfig, WindowsColorPath.ColorProfiles {
  private static final long ADAPTER = 0x1_0000_BEEFL;

  @TempDir Path colorFolder;
  private final List<Pointer> allocated = new ArrayList<>();
  private final WindowsColorPath path = new WindowsColorPath(this, this, allocated::remove);
  private boolean has24h2 = true;
  private boolean hasProfileCalls = true;
  private int mode;
  private int flags = 1;

  @Test
  void hdrAndAutomaticColourManagementAreToldApartOnANewWindows() {
    assertThat(bypass(2)).isEmpty();
    mode = 2;
    assertThat(bypass(2)).contains("HDR is on");
    assertThat(bypass(1)).isEmpty();
    mode = 1;
    assertThat(bypass(2)).contains("automatic colour management");
  }

  @Test
  void andOnAnOlderOne() {
    has24h2 = false;
    assertThat(bypass(2)).as("supported and off").isEmpty();
    flags = 3;
    assertThat(bypass(2)).contains("HDR is on");
    flags = 7;
    assertThat(bypass(2)).contains("automatic colour management");
  }

  @Test
  void aProfileCountsOnlyIfItsTagTableListsMhc2() throws IOException {
    writeProfile(2);
    assertThat(bypass(2)).isEmpty();
    writeProfile(3);
    assertThat(bypass(2)).contains("panel2.icm has an MHC2 tag");
    assertThat(bypass(1)).isEmpty();
    assertThat(allocated).isEmpty();
    hasProfileCalls = false;
    assertThat(bypass(2)).as("by GDI, on Windows 10").contains("MHC2");
    Files.write(colorFolder.resolve("panel2.icm"), new byte[5]);
    assertThat(bypass(2)).isEmpty();
  }

  private String bypass(int display) {
    Optional<Path> byGdi =
        Optional.of(colorFolder.resolve("panel" + display + ".icm")).filter(it -> !hasProfileCalls);
    return path.bypass("\\\\.\\DISPLAY" + display, () -> byGdi).orElse("");
  }

  private void writeProfile(int tags) throws IOException {
    ByteBuffer profile = ByteBuffer.allocate(200).position(128).putInt(tags);
    List.of("wtpt", "vcgt", "MHC2")
        .forEach(tag -> profile.put(tag.getBytes(ISO_8859_1)).putLong(0));
    Files.write(colorFolder.resolve("panel2.icm"), profile.array());
  }

  @Override
  public int getDisplayConfigBufferSizes(int which, int[] paths, int[] modes) {
    paths[0] = 2;
    modes[0] = 4;
    return 0;
  }

  @Override
  public int queryDisplayConfig(
      int which, int[] pathCount, Pointer paths, int[] modeCount, Pointer modes, Pointer topology) {
    modes.write(0, new byte[4 * 64], 0, 4 * 64);
    for (int i = 0; i < 2; i++) {
      paths.setLong(72L * i, ADAPTER);
      paths.setInt(72L * i + 8, i);
      paths.setLong(72L * i + 20, ADAPTER);
      paths.setInt(72L * i + 28, 4351 + i);
    }
    return 0;
  }

  @Override
  public int displayConfigGetDeviceInfo(Pointer packet) {
    int type = packet.getInt(0);
    int id = packet.getInt(16);
    if (packet.getLong(8) != ADAPTER
        || packet.getInt(4) != Map.of(1, 84, 9, 32, 15, 36).get(type)
        || (type == 15 && !has24h2)) {
      return 87;
    }
    if (type == 1) {
      put(packet, 20, "\\\\.\\DISPLAY" + (id + 1));
    } else if (id == 4352) {
      packet.setInt(type == 9 ? 20 : 32, type == 9 ? flags : mode);
    }
    return 0;
  }

  @Override
  public int colorProfileGetDisplayUserScope(long adapter, int source, int[] scope) {
    if (!hasProfileCalls) {
      throw new UnsatisfiedLinkError("ColorProfileGetDisplayUserScope");
    }
    scope[0] = 1;
    return 0;
  }

  @Override
  public int colorProfileGetDisplayDefault(
      int scope, long adapter, int source, int type, int subtype, PointerByReference name) {
    if (scope != 1 || adapter != ADAPTER || type != 0 || subtype != 7) {
      return 0x80070002;
    }
    Memory text = new Memory(64);
    put(text, 0, "panel" + (source + 1) + ".icm");
    allocated.add(text);
    name.setValue(text);
    return 0;
  }

  @Override
  public boolean getColorDirectoryW(WString machine, byte[] folder, int[] size) {
    ByteBuffer.wrap(folder).put(colorFolder.toString().getBytes(UTF_16LE));
    return true;
  }

  private static void put(Pointer into, int at, String text) {
    byte[] bytes = (text + "\0").getBytes(UTF_16LE);
    into.write(at, bytes, 0, bytes.length);
  }
}
