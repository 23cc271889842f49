package org.isolume.gateway.dashboard.fleet;

import com.google.protobuf.ByteString;
import io.micronaut.http.multipart.CompletedFileUpload;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.Field.Option;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.FormValues.Upload;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.v1.Ambient;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.ReadMeasurementsRequest;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RecordRunRequest;
import org.jspecify.annotations.Nullable;

/** The form in which readings are uploaded or pasted, and its parser. */
public final class ReadingsForm {
  public static final long MAX_BYTES = 16 << 20;

  /** For a request that carries such a file back in Base64. */
  public static final long MAX_CARRIED_BYTES = MAX_BYTES * 3 / 2;

  private ReadingsForm() {}

  public static HtmlForm of(String action, String submit, Field... more) {
    List<Field> fields = new ArrayList<>();
    fields.add(
        Field.of("file", "file", "A file of readings")
            .hint("CSV, TSV, xlsx, xls, ods, ArgyllCMS .ti3, DCMTK or pacsDisplay"));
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
    fields.add(Field.text("display", "Display in the file").hint("To pick one of several"));
    fields.add(Field.text("sheet", "Sheet").hint("To read only one of a workbook"));
    fields.add(Field.text("ignore", "Cells to leave out").hint("Such as D:D,B25:B30"));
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
                    .setSheet(form.text("sheet"))
                    .setDisplay(form.text("display"))
                    .setIgnore(form.text("ignore"))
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

  static List<Field> whenMeasured() {
    return List.of(
        Field.of("date", "on", "Measured on").hint("Empty means the date in the file"),
        Field.of("time", "time", "At").hint("If you know it"));
  }

  /** A request with the form's date, which must otherwise be in the file. */
  static RecordRunRequest.Builder dated(FormValues form, ZoneId zone) {
    RecordRunRequest.Builder request = RecordRunRequest.newBuilder().setDateRequired(true);
    String day = form.text("on");
    if (form.text("time").isEmpty()) {
      form.time("at", zone)
          .ifPresentOrElse(request::setMeasuredAt, () -> request.setMeasuredOn(day));
    } else if (day.isEmpty()) {
      throw new BadInputException("A time of day needs its date.");
    } else {
      FormValues.parseTime(day + "T" + form.text("time"), zone).ifPresent(request::setMeasuredAt);
    }
    return request;
  }

  private static List<FileDisplay> displays(Services services, ReadingsInput input) {
    return services
        .compliance()
        .readMeasurements(
            ReadMeasurementsRequest.newBuilder().setInput(input).setAllDisplays(true).build())
        .getDisplaysList();
  }

  /**
   * A display's own readings in a file: the only ones, or those with its serial number or name.
   *
   * @throws BadInputException if that leaves none or several
   */
  static ReadingsInput own(Services services, ReadingsInput input, FleetDisplay display) {
    List<FileDisplay> all = displays(services, input);
    List<FileDisplay> own =
        all.size() == 1
            ? all
            : all.stream()
                .filter(
                    each -> {
                      DisplayDetails details = each.getMeasurements().getDetails();
                      return display.getName().equalsIgnoreCase(details.getName())
                          || (!display.getSerialNumber().isEmpty()
                              && display
                                  .getSerialNumber()
                                  .equalsIgnoreCase(details.getSerialNumber()));
                    })
                .toList();
    if (own.size() != 1) {
      throw new BadInputException(
          "The file holds "
              + all.size()
              + " displays: "
              + all.stream()
                  .limit(8)
                  .map(each -> Text.quote(each.getName()))
                  .collect(Collectors.joining(", "))
              + ". Name this one under 'Display in the file', or keep them all with 'Import a sheet'.");
    }
    if (!own.get(0).getProblem().isEmpty()) {
      throw new BadInputException(own.get(0).getProblem());
    }
    return ReadingsInput.newBuilder().setMeasurements(own.get(0).getMeasurements()).build();
  }
}
