package org.isolume.gateway.rendering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.gateway.rendering.Renderings.assertRefused;
import static org.isolume.gateway.rendering.Renderings.levels;
import static org.isolume.gateway.rendering.Renderings.render;
import static org.isolume.gateway.rendering.Renderings.reply;
import static org.isolume.gateway.rendering.Renderings.request;

import java.awt.Rectangle;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.PixelLevels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PresentationTest {
  /** sRGB's red as DICOM codes CIELab. */
  private static final double[] RED = {54.29 * 655.35, (80.8 + 128) * 257, (69.89 + 128) * 257};

  private final DataSet ramp = Dicom.gray(256, 4, (x, y) -> x);
  private final DataSet black = Dicom.gray(200, 100, (x, y) -> 0);
  private final DataSet white = Dicom.gray(200, 100, (x, y) -> 255);

  @ParameterizedTest
  @CsvSource({
    "MONOCHROME1, '', none, 255", "MONOCHROME1, INVERSE, none, 255",
        "MONOCHROME2, INVERSE, none, 255", "MONOCHROME2, '', none, 0",
    "MONOCHROME1, INVERSE, INVERSE, 255", "MONOCHROME1, INVERSE, IDENTITY, 0",
        "MONOCHROME2, '', INVERSE, 255", "MONOCHROME1, '', '', 255"
  })
  void polarityIsAppliedOnceAndAStatesShapeReplacesTheImages(
      String photometric, String own, String ofState, int lowest) {
    ramp.put("PhotometricInterpretation", photometric).put("PresentationLUTShape", own);
    PixelLevels shown =
        ofState.equals("none")
            ? levels(reply(request(ramp)))
            : render(ramp, Dicom.state(ramp).put("PresentationLUTShape", ofState));
    assertThat(List.of(shown.at(0, 0), shown.at(255, 0))).containsExactly(lowest, 255 - lowest);
  }

  @ParameterizedTest
  @CsvSource({
    "LINEAR, 0 85 170 255 255",
    "LINEAR_EXACT, 0 64 128 191 255",
    "SIGMOID, 30 69 128 186 225"
  })
  void eachWindowFunctionFollowsItsOwnFormula(String function, String expected) {
    DataSet state = Dicom.state(ramp);
    Dicom.window(state.addItem("SoftcopyVOILUTSequence"), 100, 4).put("VOILUTFunction", function);
    for (PixelLevels shown :
        List.of(
            render(ramp, state),
            render(Dicom.window(ramp, 100, 4).put("VOILUTFunction", function)))) {
      assertThat(
              IntStream.rangeClosed(98, 102)
                  .mapToObj(x -> "" + shown.at(x, 0))
                  .collect(Collectors.joining(" ")))
          .isEqualTo(expected);
    }
  }

  @Test
  void aVoiTableComesBeforeAWindowAndKeepsItsSignInImplicitVr() {
    DataSet signed = Dicom.window(Dicom.gray(256, 1, 1, 16, true, (x, y) -> x - 128), 0, 2);
    Dicom.table(signed, "VOILUTSequence", 201, -100, 16, share -> 1 - share);
    PixelLevels shown =
        render(request(new DicomFile(DicomFile.IMPLICIT_LITTLE_ENDIAN, signed).toBytes()));
    assertThat(List.of(shown.at(0, 0), shown.at(78, 0), shown.at(255, 0)))
        .containsExactly(255, 191, 0);
  }

  @Test
  void fractionalRescalingIsNotRounded() {
    Dicom.window(ramp, 0.1275, 0.255)
        .put("VOILUTFunction", "LINEAR_EXACT")
        .putNumbers("RescaleSlope", 0.001);
    assertThat(render(ramp).at(77, 0)).isEqualTo(77);
  }

  @Test
  void eachFrameTakesItsOwnWindow() {
    DataSet image = Dicom.gray(4, 4, 3, 8, false, (x, y) -> 100);
    DataSet state = Dicom.state(image);
    for (int frame = 1; frame <= 3; frame++) {
      Dicom.window(
          image.addItem("PerFrameFunctionalGroupsSequence").addItem("FrameVOILUTSequence"),
          frame == 2 ? 50 : 150,
          10);
      Dicom.refer(
              Dicom.window(state.addItem("SoftcopyVOILUTSequence"), frame == 3 ? 50 : 150, 10),
              image)
          .putNumbers("ReferencedFrameNumber", frame);
    }
    assertThat(Stream.of(1, 2, 3).map(n -> render(request(image).setFrame(n)).at(0, 0)))
        .containsExactly(0, 255, 0);
    assertThat(Stream.of(1, 2, 3).map(n -> render(request(image, state).setFrame(n)).at(0, 0)))
        .containsExactly(0, 0, 255);
    assertRefused(request(image).setFrame(4), "no frame 4");
  }

  @Test
  void shuttersKeepTheirEdgesVisibleAndIntersect() {
    DataSet state = Dicom.state(white).put("ShutterShape", "RECTANGULAR");
    state
        .putNumbers("ShutterLeftVerticalEdge", 11)
        .putNumbers("ShutterRightVerticalEdge", 100)
        .putNumbers("ShutterUpperHorizontalEdge", 21)
        .putNumbers("ShutterLowerHorizontalEdge", 90);
    assertThat(render(white, state).lit()).isEqualTo(new Rectangle(10, 20, 90, 70));
    state
        .put("ShutterShape", "RECTANGULAR", "CIRCULAR")
        .putNumbers("CenterOfCircularShutter", 51, 96)
        .putNumbers("RadiusOfCircularShutter", 10);
    assertThat(render(white, state).lit()).isEqualTo(new Rectangle(85, 40, 15, 21));
    state
        .put("ShutterShape", "POLYGONAL")
        .putNumbers("VerticesOfThePolygonalShutter", 11, 21, 11, 61, 51, 21);
    assertThat(render(white, state).lit()).isEqualTo(new Rectangle(20, 10, 41, 41));
    PixelLevels gray =
        render(
            white,
            state
                .putNumbers("ShutterPresentationValue", 257 * 40)
                .put("PresentationLUTShape", "INVERSE"));
    assertThat(List.of(gray.at(40, 30), gray.at(41, 30))).containsExactly(0, 40);
  }

  @Test
  void aBitmapShutterHidesItsSetBits() {
    DataSet state =
        Dicom.overlay(Dicom.state(white), "6002", 3, 2, 8, 2, 0b101, 0)
            .put("ShutterShape", "BITMAP")
            .putNumbers("ShutterOverlayGroup", 0x6002);
    PixelLevels shown = render(white, state);
    assertThat(List.of(shown.at(2, 1), shown.at(3, 1), shown.at(4, 1))).containsExactly(0, 255, 0);
  }

  @Test
  void theDisplayedAreaIsCutOutTurnedPaddedAndMagnified() {
    DataSet state = Dicom.state(ramp).putNumbers("ImageRotation", 90);
    Dicom.area(state)
        .putNumbers("DisplayedAreaTopLeftHandCorner", 101, 6)
        .putNumbers("DisplayedAreaBottomRightHandCorner", 110, 1);
    PixelLevels shown = render(ramp, state);
    assertThat(shown.lit()).isEqualTo(new Rectangle(2, 0, 4, 10));
    assertThat(List.of(shown.at(5, 0), shown.at(5, 9))).containsExactly(100, 109);
    Dicom.area(state)
        .put("PresentationSizeMode", "MAGNIFY")
        .putNumbers("PresentationPixelMagnificationRatio", 3)
        .putNumbers("PresentationPixelAspectRatio", 2, 1);
    PixelLevels large = render(ramp, state);
    assertThat(List.of(large.width(), large.height(), large.at(35, 13)))
        .containsExactly(36, 30, 104);
  }

  @Test
  void shrinkingAveragesAndSkipsNoPixel() {
    PixelLevels small =
        render(
            request(Dicom.gray(400, 200, (x, y) -> x % 4 == 0 ? 200 : 0))
                .setViewportWidth(100)
                .setViewportHeight(100));
    assertThat(List.of(small.width(), small.height(), small.at(50, 25)))
        .containsExactly(100, 50, 50);
  }

  @Test
  void aColouredOverlayTurnsWithTheImageAndKeepsItsColour() {
    Dicom.overlay(black, "6000", 11, 21, 8, 2, 1, 0);
    assertThat(render(black).lit()).isEqualTo(new Rectangle(10, 20, 1, 1));
    DataSet state = Dicom.state(black).put("ImageHorizontalFlip", "Y");
    assertThat(reply(request(black, state)).getNotesList())
        .anyMatch(note -> note.contains("Overlay 6000 is hidden"));
    layer(state.putAs("60001001", "CS", "A"), "A", 1)
        .putNumbers("GraphicLayerRecommendedDisplayCIELabValue", RED);
    assertThat(render(black, state).color(189, 20)).containsExactly(255, 0, 0);
  }

  @Test
  void anOverlayForOtherFramesIsLeftToThem() {
    DataSet image =
        Dicom.overlay(Dicom.gray(8, 1, 3, 8, false, (x, y) -> 0), "6000", 1, 1, 8, 1, 1, 4);
    image.putNumbersAs("60000015", "IS", 2).putNumbersAs("60000051", "US", 2);
    assertThat(
            Stream.of(1, 2, 3)
                .map(n -> render(request(image).setFrame(n)).lit())
                .map(box -> box.isEmpty() ? -1 : box.x))
        .containsExactly(-1, 0, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "POINT, 50.5 40.5, 48 38 5 5",
    "POLYLINE, 10.5 20.5 60.5 20.5 60.5 50.5, 10 20 51 31",
    "INTERPOLATED, 10.5 50.5 30.5 20.5 50.5 50.5, 10 20 41 31",
    "CIRCLE, 50.5 50.5 70.5 50.5, 30 30 41 41",
    "ELLIPSE, 50.5 20.5 50.5 80.5 40.5 50.5 60.5 50.5, 40 20 21 61"
  })
  void graphicsLieWhereTheirPointsSay(String type, String points, String box) {
    DataSet state = Dicom.state(black);
    graphic(state, "A", type, "PIXEL", numbers(points));
    Rectangle lit = render(black, state).lit();
    double[] edges = {lit.x, lit.y, lit.width, lit.height};
    assertThat(edges).containsExactly(numbers(box));
  }

  @Test
  void pixelUnitsTurnWithTheImageAndDisplayUnitsDoNot() {
    DataSet state = Dicom.state(black).putNumbers("ImageRotation", 90);
    graphic(state, "A", "POINT", "PIXEL", 20.5, 10.5);
    graphic(state, "A", "POINT", "DISPLAY", 0.1, 0.9);
    PixelLevels shown = render(black, state);
    assertThat(List.of(shown.at(89, 20), shown.at(10, 180), shown.at(20, 10)))
        .containsExactly(255, 255, 0);
  }

  @Test
  void higherLayersCoverLowerOnesAndAStyleReplacesTheLayersColour() {
    DataSet state = Dicom.state(black);
    layer(state, "TOP", 2).putNumbers("GraphicLayerRecommendedDisplayGrayscaleValue", 257 * 99);
    layer(state, "LOW", 1);
    graphic(state, "TOP", "CIRCLE", "PIXEL", 50, 50, 60, 50).put("GraphicFilled", "Y");
    DataSet low =
        graphic(state, "LOW", "CIRCLE", "PIXEL", 50, 50, 80, 50).put("GraphicFilled", "Y");
    low.addItem("LineStyleSequence").putNumbers("PatternOnColorCIELabValue", RED);
    PixelLevels shown = render(black, state);
    assertThat(shown.color(50, 50)).containsExactly(99, 99, 99);
    assertThat(shown.color(70, 50)).containsExactly(255, 0, 0);
  }

  @Test
  void textFitsItsBoxAndAVisibleAnchorIsJoinedToIt() {
    DataSet state = Dicom.state(black);
    DataSet text =
        state
            .addItem("GraphicAnnotationSequence")
            .addItem("TextObjectSequence")
            .put("UnformattedTextValue", "Läsion\r\n12 мм");
    text.put("BoundingBoxAnnotationUnits", "PIXEL")
        .putNumbers("BoundingBoxTopLeftHandCorner", 20, 10)
        .putNumbers("BoundingBoxBottomRightHandCorner", 150, 50);
    Rectangle lit = render(black, state).lit();
    assertThat(new Rectangle(20, 10, 65, 40).contains(lit) && lit.height > 25)
        .as("%s", lit)
        .isTrue();
    text.put("BoundingBoxTextHorizontalJustification", "RIGHT");
    assertThat(render(black, state).lit().getMaxX()).isBetween(146.0, 150.0);
    text.put("AnchorPointAnnotationUnits", "PIXEL")
        .putNumbers("AnchorPoint", 100.5, 90)
        .put("AnchorPointVisibility", "Y");
    assertThat(render(black, state).at(100, 70)).isEqualTo(255);
  }

  @Test
  void whateverCannotBeAppliedIsListedOrWhenStrictRefused() {
    DataSet state =
        Dicom.state(black)
            .put("ShutterShape", "OVAL")
            .putAs("60041001", "CS", "A")
            .putAs("50001001", "CS", "A");
    state.addItem("MaskSubtractionSequence").put("MaskOperation", "AVG_SUB");
    Dicom.window(state.addItem("SoftcopyVOILUTSequence"), 10, 0);
    Dicom.area(state).put("PresentationSizeMode", "TRUE SIZE");
    graphic(state, "A", "CIRCLE", "PIXEL", 1, 1);
    graphic(state, "A", "POINT", "PIXEL", 1, 1)
        .addItem("LineStyleSequence")
        .put("ShadowStyle", "OUTLINED");
    DataSet annotation = state.addItem("GraphicAnnotationSequence");
    annotation.addItem("CompoundGraphicSequence").put("CompoundGraphicType", "RULER");
    annotation
        .addItem("TextObjectSequence")
        .put("UnformattedTextValue", "\uDBFF\uDFF0")
        .put("AnchorPointAnnotationUnits", "PIXEL")
        .putNumbers("AnchorPoint", 5, 5);
    assertThat(reply(request(black, state)).getNotAppliedList())
        .extracting(line -> line.replaceAll(":.*", ""))
        .containsExactlyInAnyOrder(
            "Mask subtraction",
            "Window",
            "Shutter 'OVAL'",
            "Size mode 'TRUE SIZE'",
            "Overlay 6004",
            "Curve 5000",
            "Graphic object 1",
            "ShadowStyle 'OUTLINED'",
            "Compound graphics",
            "Some characters of the text");
    assertRefused(request(black, state).setStrict(true), "Mask subtraction");
  }

  @Test
  void whiteTextShowsOnWhite() {
    DataSet state = Dicom.state(white);
    state
        .addItem("GraphicAnnotationSequence")
        .addItem("TextObjectSequence")
        .put("UnformattedTextValue", "L")
        .put("AnchorPointAnnotationUnits", "DISPLAY")
        .putNumbers("AnchorPoint", 1, 1);
    assertThat(Arrays.stream(render(white, state).samples()).min().orElseThrow()).isLessThan(128);
  }

  @Test
  void aGraphicThatWouldTakeMinutesIsListedInstead() {
    DataSet state = Dicom.state(black);
    graphic(
        state,
        "A",
        "POLYLINE",
        "PIXEL",
        IntStream.range(0, 10_000).mapToDouble(i -> i / 2 % 2 * 9e5).toArray());
    assertThat(reply(request(black, state)).getNotApplied(0)).contains("past the limit");
  }

  @Test
  void whatWouldMisleadIsRefused() {
    DataSet photo = Dicom.rgb(2, 2, (x, y) -> 0);
    assertRefused(request(black, Dicom.state(white)), "does not refer to this image");
    assertRefused(request(photo, Dicom.state(photo)), "colour image");
    assertRefused(
        request(black, Dicom.state(black).put("SOPClassUID", "1.2.840.10008.5.1.4.1.1.11.6")),
        "not other states");
    assertRefused(request(black, white), "not a presentation state");
    assertRefused(request(Dicom.state(black)), "is a presentation state");
    assertRefused(request(black.copy().putNumbers("Rows", 101)), "too few");
    assertRefused(
        request(black.copy().putNumbers("Rows", 65_535).putNumbers("Columns", 65_535)), "limit");
    assertRefused(request(black.copy().put("RescaleSlope", "1,5")), "RescaleSlope is '1,5'");
    DataSet huge = Dicom.state(black);
    Dicom.area(huge).putNumbers("DisplayedAreaBottomRightHandCorner", 60_000, 60_000);
    assertRefused(request(black, huge), "limit");
  }

  private static DataSet layer(DataSet state, String name, int order) {
    return state
        .addItem("GraphicLayerSequence")
        .put("GraphicLayer", name)
        .putNumbers("GraphicLayerOrder", order);
  }

  private static DataSet graphic(
      DataSet state, String layer, String type, String units, double... points) {
    return state
        .addItem("GraphicAnnotationSequence")
        .put("GraphicLayer", layer)
        .addItem("GraphicObjectSequence")
        .put("GraphicType", type)
        .put("GraphicAnnotationUnits", units)
        .putNumbers("GraphicData", points);
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
