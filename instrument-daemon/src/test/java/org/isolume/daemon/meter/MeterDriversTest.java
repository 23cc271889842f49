package org.isolume.daemon.meter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Xyz;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeterDriversTest {
  @Test
  void theLs100sUnitIsReadFromEveryReply() {
    Meter meter = ls100("OK00,CfPH125.35", "OK00,CcPH 412.6", "OK00, CcPH 0.000");
    assertThat(meter.read().luminance()).isCloseTo(125.35 * 3.426259, within(1e-9));
    assertThat(meter.read().luminance()).isEqualTo(412.6);
    assertThat(meter.read().luminance()).isZero();
  }

  @Test
  void aReplyThatLostAByteIsAskedForAgain() {
    assertThat(ls100("OK00,CcPH 12.6", "OK00,CcPH 412.6").read().luminance()).isEqualTo(412.6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ER10|too bright",
        "ER30|battery",
        "OK00,P% H 83.02|percent",
        "OK00,CcKH 412.6|user-calibration",
        "hello|Is it an LS-100"
      })
  void whatIsNotAPlainReadingIsAFault(String reply, String cause) {
    assertThatThrownBy(() -> ls100(reply, reply, reply).read())
        .isInstanceOf(MeterException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void theCa410GivesColourAndKnowsTooDark() {
    var replies =
        new ArrayDeque<>(
            List.of(
                "OK00,P1,0,0.3362781,0.3559744,12.563168,-0.01,-99999999",
                "OK04,P1,0,-0.063188,0.4563044,-0.0001,+0.02,-99999999"));
    Meter meter =
        MeterModel.CA410.connect(
            new MeterEmulator(
                "\r",
                command ->
                    command.equals("MES,1")
                        ? replies.remove()
                        : command.equals("STR,6") ? "OK00,1" : "OK00"));
    Meter.Light light = meter.read();
    assertThat(light.luminance()).isEqualTo(12.563168);
    assertThat(light.chromaticity().y()).isEqualTo(0.3559744);
    assertThat(meter.read()).isEqualTo(new Meter.Light(0, null));
  }

  @Test
  void theCr100ReadsItsManualsExampleAndSwitchesOffAnEchoThatItHears() {
    Map<String, String> manual =
        Map.of(
            "RC Model", "OK:0:RC Model:CR-100",
            "RC ID", "OK:0:RC ID:A00102",
            "SM Accessory 0", "OK:0:Accessory:No errors",
            "M", "OK:0:M:No errors",
            "RM XYZ", "OK:0:RM XYZ:1.737e+00,1.685e+00,1.830e+00");
    for (boolean echoAtFirst : new boolean[] {false, true}) {
      AtomicBoolean echo = new AtomicBoolean(echoAtFirst);
      Meter meter =
          MeterModel.CR100.connect(
              new MeterEmulator(
                  "\r",
                  command -> {
                    echo.set(echo.get() != command.equals("E"));
                    return (echo.get() ? ">" + command + "\r\n" : "")
                        + manual.getOrDefault(command, "ER:-500:Invalid command:")
                        + "\r\n";
                  }));
      assertThat(meter.read().luminance()).isEqualTo(1.685);
      assertThat(meter.read().chromaticity().x()).isCloseTo(0.3308, within(1e-4));
      assertThat(meter.serialNumber()).isEqualTo("A00102");
    }
  }

  @Test
  void thePr655sManualExampleIsInFootLambertsThoughItsUnitFieldIsZero() {
    Script line =
        new Script(
            "PHOTO", " REMOTE MODE",
            "D111\r", "00000,PR-670\r\n",
            "D110\r", "00000,67065106\r\n",
            "D601\r", "00000,0,-1,-1,-1,0,0,0,0,0,1,2,0,0,0,60.00\r\n",
            "M1\r", "00000,0,2.041e+01,0.4089,0.4151\r\n",
            "M1\r", "00000,1,2.041e+01,0.4089,0.4151\r\n");
    Meter meter = MeterModel.named("PR670").connect(line);
    assertThat(meter.name()).isEqualTo("Photo Research PR-670");
    assertThat(meter.read().luminance()).isCloseTo(20.41 * 3.426259, within(1e-9));
    assertThatThrownBy(meter::read).hasMessageContaining("other than luminance");
    assertThat(line.longestWrite).isOne();
  }

  @Test
  void theK10sBinaryReplyIsReadByLengthEvenWhenItHoldsLineEndings() {
    Meter meter =
        MeterModel.K10.connect(
            new Script(
                "P0\r",
                "P0K-10-A U00123456<0>",
                "L0\r",
                "L0<b>",
                "J8\r",
                "J8<0>",
                "N5\r",
                bytes("4E355F0C086400086CE208003C303E"),
                "N5\r",
                bytes("4E350D0A0D0D0A0D0D0A0D003C303E"),
                "N5\r",
                bytes("4E355F0C086400086CE208003C4C3E")));
    Light white = meter.read();
    assertThat(white.luminance()).isEqualTo(100);
    assertThat(white.chromaticity().distanceTo(Chromaticity.D65)).isLessThan(1e-4);
    assertThat(meter.read().luminance()).isEqualTo(0x0D0A / 8.0);
    assertThatThrownBy(meter::read).hasMessageContaining("aiming lights");
  }

  @Test
  void theCl200aSendsThePublishedFramesAndRefusesAWrongChecksum() {
    RoomLightMeter meter =
        RoomLightMeter.connect(
            new Script(
                "\00200541   \00313\r\n", "\0020054    \00302\r\n",
                "\00299551  0\00302\r\n", "",
                "\002004010  \00306\r\n", "\0020040    \00307\r\n",
                "\002994021  \00304\r\n", "",
                "\00200021200\00302\r\n", "\00200021 10+ 9733+45450+44990\0031F\r\n",
                "\00200021200\00302\r\n", "\00200021 10+ 2733+45450+44990\0031F\r\n"));
    assertThat(meter.illuminanceLux()).isEqualTo(27.3);
  }

  @Test
  void aSpyderIsCappedAndUncappedBeforeItsReadingCounts() {
    String ready = "Hit ESC or Q to exit, any other key to take a reading: ";
    List<String> asked = new ArrayList<>();
    Meter meter =
        MeterModel.SPOTREAD.connect(
            new Script(
                "",
                ready,
                " \n",
                "Spot read needs a calibration before continuing\nPlace cap on the instrument,\n and then hit any key to continue,",
                " \n",
                "Calibration complete\n Result is XYZ: 0.0 0.0 0.0, Yxy: 0 0 0\n" + ready,
                " \n",
                "Spot read failed due to misread\nHit Esc or Q to give up, any other key to retry:",
                " \n",
                " Result is XYZ: 95.047000 100.000000 108.883000, Yxy: 100.000000 0.312727 0.329023\n"
                    + ready),
            question -> {
              asked.add(question);
              return "";
            });
    assertThat(meter.read().luminance()).isEqualTo(100);
    assertThat(String.join("|", asked))
        .containsSubsequence("Place cap on the instrument", "|", "cap off");
  }

  @Test
  void aFailedCalibrationIsPutToThePersonAndTriedAgain() {
    List<String> asked = new ArrayList<>();
    Meter meter =
        MeterModel.SPOTREAD.connect(
            new Script(
                "",
                "Instrument Type:   Datacolor SpyderX\nSerial Number:     0042\nPlace cap on the instrument,\n and then hit any key to continue,\n or hit Esc or Q to abort: ",
                " \n",
                "\nCalibration failed with 'Measurement misread' (Black calibration too high)\nHit any key to retry, or Esc or Q to abort:\n",
                " \n",
                "Calibration complete\nHit ESC or Q to exit, any other key to take a reading: "),
            question -> {
              asked.add(question);
              return "";
            });
    assertThat(meter.name()).startsWith("Datacolor SpyderX");
    assertThat(String.join("|", asked))
        .containsSubsequence("Place cap", "|", "failed", "too high", "|", "cap off");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "412.6|412.6",
        "0,75|0.75",
        " 10 fL |34.26259",
        "100 cd/m2|100",
        "12.5 0.31 0.33|12.5",
        "1,234|7",
        "-3|7",
        "12 0.9 0.9|7",
        "NaN|7"
      })
  void aTypedReadingIsUnderstoodOrAskedForAgain(String typed, double expected) {
    var answers = new ArrayDeque<>(List.of(typed, "7"));
    assertThat(new ManualMeter(question -> answers.remove()).read().luminance())
        .isCloseTo(expected, within(1e-9));
  }

  @Test
  void spotreadIsNotStartedWhereThereIsNoUsbBus(@TempDir Path folder) throws IOException {
    Path program = Files.writeString(folder.resolve("spotread"), "\177ELF");
    assertThat(program.toFile().setExecutable(true)).isTrue();
    SpotreadProcess.requireUsb(program.toString(), List.of(folder));
    Path empty = Files.createDirectory(folder.resolve("empty"));
    assertThatThrownBy(() -> SpotreadProcess.requireUsb(program.toString(), List.of(empty)))
        .hasMessageContaining("no USB bus");
    assertThatThrownBy(
            () -> SpotreadProcess.requireUsb(program.toString(), List.of(folder.resolve("usb"))))
        .hasMessageContaining("no USB bus");
  }

  @Test
  void stoppingManualEntryIsCancellingAndNoFault() {
    assertThatThrownBy(new ManualMeter(question -> "q")::read)
        .isInstanceOf(RunCancelledException.class);
  }

  @Test
  void portsAreListedWithWhatIsPluggedInAndWithoutThoseThatAreNotThere(@TempDir Path sys)
      throws IOException {
    Path usb = Files.createDirectories(sys.resolve("usb/interface"));
    Files.writeString(sys.resolve("usb/product"), "CA-410\n");
    Files.createSymbolicLink(
        Files.createDirectories(sys.resolve("tty/ttyACM0")).resolve("device"), usb);
    Files.createDirectories(sys.resolve("tty/ttyS1/device"));
    Files.writeString(sys.resolve("tty/ttyS1/type"), "0\n");
    Files.createDirectories(sys.resolve("tty/tty1"));
    assertThat(SerialPorts.listedIn(sys.resolve("tty")))
        .containsExactly(new SerialPorts.Port("/dev/ttyACM0", "CA-410"));
  }

  @Test
  void aCcmxMatrixIsAppliedRowByRowAndRecorded(@TempDir Path folder) throws IOException {
    String text =
        """
        CCMX
        INSTRUMENT "Probe"
        BEGIN_DATA_FORMAT
        XYZ_X XYZ_Y XYZ_Z
        END_DATA_FORMAT
        BEGIN_DATA
        1 0 0
        0.1 1 0
        0 0 1
        END_DATA
        """;
    Path file = Files.writeString(folder.resolve("a.ccmx"), text);
    try (OpenMeter meter = through(file, MeterModel.K10)) {
      assertThat(meter.read().luminance()).isCloseTo(109, within(0.01));
      assertThat(meter.identity().getCorrectionsList())
          .containsExactly("the matrix a.ccmx (Probe)");
    }
    assertThatThrownBy(through(file, MeterModel.LS100)::read)
        .hasMessageContaining("needs readings in colour");
    Files.writeString(file, text.replace("0.1 1 0", "0.1 one 0"));
    assertThatThrownBy(() -> through(file, MeterModel.K10)).hasMessageContaining("a.ccmx: row 8");
    Files.writeString(file, text.replace("0.1 1 0", "0 0 0"));
    assertThatThrownBy(() -> through(file, MeterModel.K10))
        .hasMessageContaining("cannot be a meter's correction");
  }

  @Test
  void aCcmxThatArgyllWroteIsRead() {
    try (OpenMeter meter =
        through(Needs.shared("data/corrections/dtp94_dell_u2410.ccmx"), MeterModel.SPOTREAD)) {
      assertThat(meter.read().luminance())
          .isCloseTo(-0.038308 * 90 + 1.014059 * 100 + 0.010001 * 110, within(1e-6));
    }
  }

  private static OpenMeter through(Path ccmx, MeterModel model) {
    return MeterEmulator.open(
        new MeterSetup(model, "", "", ccmx, "", null), () -> new Xyz(90, 100, 110));
  }

  private static String bytes(String hex) {
    return new String(HexFormat.of().parseHex(hex), ISO_8859_1);
  }

  /** A meter that waits for each command in turn, byte for byte, and gives the reply after it. */
  private static final class Script implements Line {
    private final Deque<String> turns;
    private final StringBuilder received = new StringBuilder();
    private final Deque<Integer> reply = new ArrayDeque<>();
    private int longestWrite;

    Script(String... commandsAndReplies) {
      turns = new ArrayDeque<>(List.of(commandsAndReplies));
      write(new byte[0]);
    }

    @Override
    public void write(byte[] bytes) {
      longestWrite = Math.max(longestWrite, bytes.length);
      if (received.append(new String(bytes, ISO_8859_1)).toString().endsWith(turns.element())) {
        received.setLength(0);
        turns.remove();
        turns.remove().chars().forEach(reply::add);
      }
    }

    @Override
    public int read(Duration timeout) {
      return reply.isEmpty() ? -1 : reply.remove();
    }

    @Override
    public void discardInput() {
      reply.clear();
    }

    @Override
    public void pause(Duration time) {}

    @Override
    public void close() {}
  }

  private static Meter ls100(String... readings) {
    var replies = new ArrayDeque<>(List.of(readings));
    return MeterModel.LS100.connect(
        new MeterEmulator("\r\n", command -> command.equals("MES") ? replies.remove() : "OK00"));
  }
}
