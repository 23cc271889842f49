package org.isolume.gateway.dashboard.fleet;

import com.google.protobuf.ByteString;
import io.micronaut.http.multipart.CompletedFileUpload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.Field.Option;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.FormValues.Upload;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.v1.Ambient;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import org.jspecify.annotations.Nullable;

/** The form in which readings are uploaded or pasted, and its parser. */
public final class ReadingsForm {
  public static final long MAX_BYTES = 16 << 20;

  private ReadingsForm() {}

  public static HtmlForm of(String action, String submit, Field... more) {
    List<Field> fields = new ArrayList<>();
    fields.add(
        Field.of("file", "file", "A file of readings")
            .hint("CSV, TSV, xlsx, ArgyllCMS .ti3, DCMTK or pacsDisplay"));
    fields.add(
        Field.of("textarea", "pasted", "Or paste them")
            .hint("From a spreadsheet: a column of gray levels and a column of luminances"));
    fields.addAll(List.of(more));
    fields.add(Field.number("lux", "Room light (lux)"));
    fields.add(Field.number("reflection", "Screen's reflection (cd/m² per lux)"));
    fields.add(Field.number("ambient", "Or reflected light (cd/m²)"));
    fields.add(
        Field.select(
            "geometry",
            "Meter",
            "As the file says, or contact",
            SelectOptions.of(
                MeterGeometry.METER_GEOMETRY_CONTACT, MeterGeometry.METER_GEOMETRY_TELESCOPIC)));
    fields.add(Field.text("columns", "Columns").hint("If no header says: level,Y or R,G,B,Y,x,y"));
    fields.add(
        Field.select(
            "levels",
            "Levels",
            "As the values show",
            List.of(
                new Option("8", "8 bits"),
                new Option("10", "10 bits"),
                new Option("12", "12 bits"),
                new Option("16", "16 bits"),
                new Option("percent", "Percent"),
                new Option("even", "None given: evenly spaced"))));
    fields.add(
        Field.select(
            "unit", "Unit", "As the file says, or cd/m²", List.of(new Option("fL", "fL"))));
    return new HtmlForm(true, action, submit, fields);
  }

  /** The display gives the reflection coefficient, if it has one and the form does not. */
  public static ReadingsInput read(
      FormValues form, @Nullable CompletedFileUpload file, FleetDisplay display) {
    Optional<Double> reflection =
        Optional.of(display.getReflectionCoefficient())
            .filter(value -> display.hasReflectionCoefficient());
    Optional<Upload> upload = FormValues.upload(file);
    String pasted = form.raw("pasted");
    if (upload.isPresent() == !pasted.isBlank()) {
      throw new BadInputException(
          upload.isPresent()
              ? "Give a file or pasted readings, not both."
              : "Choose a file or paste the readings.");
    }
    ReadingsInput.Builder input =
        ReadingsInput.newBuilder()
            .setGeometry(form.choice("geometry", MeterGeometry.METER_GEOMETRY_UNSPECIFIED))
            .setFile(
                ReadingsFile.newBuilder()
                    .setName(upload.map(Upload::name).orElse("pasted readings"))
                    .setContent(upload.map(Upload::content).orElse(ByteString.copyFromUtf8(pasted)))
                    .setColumns(form.text("columns"))
                    .setLevels(form.text("levels"))
                    .setUnit(form.text("unit")));
    form.number("lux", "The room light")
        .ifPresent(lux -> input.getAmbientBuilder().setIlluminanceLux(lux));
    form.number("reflection", "The screen's reflection")
        .ifPresent(value -> input.getAmbientBuilder().setReflectionCoefficient(value));
    form.number("ambient", "The reflected light")
        .ifPresent(value -> input.getAmbientBuilder().setReflectedLuminance(value));
    Ambient light = input.getAmbient();
    if (light.hasIlluminanceLux() && light.hasReflectedLuminance()) {
      throw new BadInputException("Give the room light once: in lux or as reflected light.");
    }
    if (light.hasIlluminanceLux() && !light.hasReflectionCoefficient()) {
      input
          .getAmbientBuilder()
          .setReflectionCoefficient(
              reflection.orElseThrow(
                  () ->
                      new BadInputException(
                          "Room light in lux needs the screen's reflection too.")));
    }
    return input.build();
  }
}
