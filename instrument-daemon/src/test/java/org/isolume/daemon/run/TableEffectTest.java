package org.isolume.daemon.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.MeasuredPanel;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.services.profile.ProfileService;
import org.isolume.testing.InProcessServices;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.ProfileKind;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableEffectTest {
  @ParameterizedTest
  @ValueSource(strings = {"gamma2.2", "gamma3.5"})
  void aTableThatChangesNothingIsNamedAsThatAndThePreviousOneReturns(String panel) {
    EmulatedScreen light =
        new EmulatedScreen(MeasuredPanel.named(panel), 8, EmulatedScreen.Noise.TYPICAL);
    List<Object> accepted = new ArrayList<>();
    Screen deaf =
        (Screen)
            Proxy.newProxyInstance(
                Screen.class.getClassLoader(),
                new Class<?>[] {Screen.class},
                (proxy, method, args) ->
                    List.of("load", "restore").contains(method.getName())
                        ? accepted.add(args[0])
                        : method.invoke(light, args));
    try (InProcessServices services =
        new InProcessServices(new ComplianceService(), new ProfileService())) {
      CalibrationRun run =
          new CalibrationRun(
              deaf,
              MeterModel.CA410.connect(MeterEmulator.watching(MeterModel.CA410, light)),
              true,
              services.channel(),
              CheckRequest.getDefaultInstance(),
              Progress.NONE);
      CalibrationSettings gray =
          CalibrationSettings.newBuilder()
              .setProfileKind(ProfileKind.PROFILE_KIND_MONOCHROME)
              .build();
      assertThatThrownBy(() -> run.calibrate(gray))
          .hasMessageStartingWith("A table changes nothing on this screen");
    }
    assertThat(accepted).last().isEqualTo(VideoLut.IDENTITY);
  }
}
