package org.isolume.gateway.dashboard.fleet;

import com.google.common.base.Throwables;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.multipart.CompletedFileUpload;
import io.micronaut.security.annotation.Secured;
import jakarta.annotation.Nullable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Notes;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.ChangeLimits;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.UsePolicy;

/** The policy for each use of a display, and its versions. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record PolicyController(Services services) {
  private static final String PATH = "/policies";
  private static final List<Metric> CHANGES =
      List.of(
          Metric.MAX_LUMINANCE,
          Metric.MIN_LUMINANCE,
          Metric.LUMINANCE_RATIO,
          Metric.ILLUMINANCE,
          Metric.WHITE_POINT);

  @Get(PATH)
  Page list(PageRequest request) {
    Page page =
        new Page(request, Section.POLICIES, "Policies", "What the displays of each use are held to")
            .add(new Card("", table(request, services.usePolicies(""))));
    if (!request.hasRole(RequiredRole.PHYSICIST, "")) {
      return page;
    }
    List<Field> fields = new ArrayList<>();
    fields.add(Field.text("use", "Use").required().hint("Lower-case letters, digits and hyphens"));
    fields.add(Field.select("policy", "Limits", new SelectOptions(services).builtInPolicies()));
    return page.add(new Card("Add a use", new HtmlForm(true, PATH, "Add", fields)));
  }

  private static Table table(PageRequest request, List<UsePolicy> policies) {
    return Table.of(
        List.of(
            "Use",
            "Limits",
            "Test every",
            "Visual test every",
            "Uniformity every",
            "Room light every",
            "Version",
            "Since"),
        policies,
        each ->
            List.of(
                Label.link(
                    Labels.capitalize(each.getUse()), "", PATH + "/" + Paths.encode(each.getUse())),
                new Label(each.getPolicy().getTitle(), each.getPolicy().getId()),
                new Label(Labels.count(each.getTestIntervalDays(), "day")),
                interval(each.getVisualIntervalDays()),
                interval(each.getUniformityIntervalDays()),
                interval(each.getRoomLightIntervalDays()),
                new Label(String.valueOf(each.getVersion())),
                each.getEffectiveAt().getSeconds() == 0
                    ? new Label("The start")
                    : new Label(request.minute(each.getEffectiveAt()), each.getSetBy()).noWrap()),
        "No policies.");
  }

  private static Label interval(int days) {
    return new Label(days == 0 ? "Not required" : Labels.count(days, "day"));
  }

  private static String changeName(Metric metric) {
    return switch (metric) {
      case MAX_LUMINANCE -> "white (%)";
      case MIN_LUMINANCE -> "black (%)";
      case LUMINANCE_RATIO -> "luminance ratio (%)";
      case ILLUMINANCE -> "room light (%)";
      default -> "white point (Δu′v′)";
    };
  }

  private static Field changeField(UsePolicy use, Metric metric) {
    return Field.number("change-" + Labels.key(metric), "Change of " + changeName(metric))
        .hint("From the baseline. Empty means no limit")
        .value(
            use.getChangeLimits().getLimitsList().stream()
                .filter(limit -> limit.getMetric() == metric)
                .map(
                    limit ->
                        BigDecimal.valueOf(limit.getMaxChange())
                            .stripTrailingZeros()
                            .toPlainString())
                .findFirst()
                .orElse(""));
  }

  private List<UsePolicy> versions(String id) {
    List<UsePolicy> versions = services.usePolicies(id);
    if (versions.isEmpty()) {
      throw new HttpProblem(404, "There is no use " + Text.quote(id) + ".");
    }
    return versions;
  }

  @Get(PATH + "/{id}")
  Page use(PageRequest request, @PathVariable String id) {
    List<UsePolicy> versions = versions(id);
    UsePolicy newest = versions.get(0);
    Policy policy = newest.getPolicy();
    Page page =
        new Page(request, Section.POLICIES, Labels.capitalize(newest.getUse()), policy.getTitle())
            .backTo("Policies", PATH)
            .addActions(new Link("Its displays", "/?use=" + Paths.encode(newest.getUse())))
            .add(new Card("Limits", new Notes(policy.getNotesList()), limits(policy)));
    if (newest.getChangeLimits().getLimitsCount() > 0) {
      page.add(
          new Card(
              "Limits on the change from a baseline",
              new Facts(
                  newest.getChangeLimits().getLimitsList().stream()
                      .map(
                          limit ->
                              new Fact(
                                  Labels.capitalize(changeName(limit.getMetric())),
                                  "at most " + Text.number(limit.getMaxChange())))
                      .toList())));
    }
    if (request.hasRole(RequiredRole.PHYSICIST, "")) {
      page.add(
          new Card(
              "Make a new version",
              new Paragraph("The last run of each display with this use is then judged again."),
              form(request, newest)));
    }
    return page.add(new Card("Versions", table(request, versions)));
  }

  private static Table limits(Policy policy) {
    return Table.of(
        List.of("Test", "Limit", "Source", "Trust"),
        policy.getLimitsList(),
        limit ->
            List.of(
                new Label(metric(limit.getMetric())),
                new Label(Labels.limit(limit)),
                new Label(limit.getSource()),
                switch (limit.getTrust()) {
                  case CHECKED -> new Badge(StatusStyle.COMPLIANT, "Checked against the text");
                  case ISOLUME_OWN -> new Badge(StatusStyle.UNKNOWN, "Isolume's own");
                  case SECOND_HAND -> new Badge(StatusStyle.UNKNOWN, "Second-hand");
                  default -> new Badge(StatusStyle.MARGINAL, "Recalled, not verified");
                }),
        "No limits.");
  }

  private static String metric(Metric metric) {
    String unit =
        switch (metric) {
          case MIN_LUMINANCE, MAX_LUMINANCE -> " (cd/m²)";
          case MEAN_COLOR_ERROR, MAX_COLOR_ERROR, STAIN_COLOR_ERROR -> " (ΔE00)";
          case ILLUMINANCE -> " (lux)";
          case GRAY_TRACKING, WHITE_POINT, COLOR_UNIFORMITY, COLOR_MATCHING -> " (Δu′v′)";
          case CONTRAST_ERROR,
              JND_STEP_ERROR,
              COLOR_STEP_ERROR,
              SRGB_COVERAGE,
              LUMINANCE_UNIFORMITY,
              LUMINANCE_MATCHING ->
              " (%)";
          default -> "";
        };
    return Labels.of(metric)
            .replace("Jnd", "JND")
            .replace("Srgb", "sRGB")
            .replace("Color", "Colour")
        + unit;
  }

  private HtmlForm form(PageRequest request, UsePolicy newest) {
    List<Field> fields =
        new ArrayList<>(
            List.of(
                Field.version(newest.getVersion()),
                Field.select(
                    "policy",
                    "Limits",
                    "Keep these",
                    new SelectOptions(services).builtInPolicies()),
                Field.number("test", "Test every (days)")
                    .value(String.valueOf(newest.getTestIntervalDays())),
                Field.number("visual", "Visual test every (days)")
                    .hint("0 means that none is required")
                    .value(String.valueOf(newest.getVisualIntervalDays())),
                Field.number("uniformity", "Uniformity test every (days)")
                    .hint("0 means that none is required")
                    .value(String.valueOf(newest.getUniformityIntervalDays())),
                Field.number("light", "Room light every (days)")
                    .hint("0 means that no reading is required")
                    .value(String.valueOf(newest.getRoomLightIntervalDays())),
                Field.number("grace", "A meter's grace (days)")
                    .hint("How long past its date its runs still count")
                    .value(String.valueOf(newest.getMeterGraceDays())),
                Field.number("silence", "A daemon may be silent for (hours)")
                    .value(String.valueOf(newest.getSilenceHours())),
                Field.number("marginal", "Marginal within (% of a limit)")
                    .value(Text.number(newest.getMarginalPercent()))));
    CHANGES.forEach(metric -> fields.add(changeField(newest, metric)));
    fields.add(
        Field.of("file", "file", "Or limits of your own")
            .hint("A JSON file. isolume policies ID --json gives a start"));
    return new HtmlForm(
        true, request.path(), "Save as version " + (newest.getVersion() + 1), fields);
  }

  @Post(PATH)
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> add(
      PageRequest request, @Body FormValues form, @Nullable CompletedFileUpload file) {
    request.ifRefused(() -> list(request));
    return save(form, file, UsePolicy.newBuilder().setUse(form.text("use")));
  }

  @Post(PATH + "/{id}")
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> revise(
      PageRequest request,
      @PathVariable String id,
      @Body FormValues form,
      @Nullable CompletedFileUpload file) {
    request.ifRefused(() -> use(request, id));
    return save(form, file, versions(id).get(0).toBuilder().clearEffectiveAt());
  }

  private HttpResponse<?> save(
      FormValues form, @Nullable CompletedFileUpload file, UsePolicy.Builder use) {
    if (!form.text("policy").isEmpty()) {
      use.setPolicy(Policy.newBuilder().setId(form.text("policy")));
    }
    FormValues.upload(file).ifPresent(upload -> use.setPolicy(parse(upload)));
    if (!form.text("test").isEmpty()) {
      use.setTestIntervalDays(form.wholeNumber("test", "The test interval"));
    }
    if (!form.text("silence").isEmpty()) {
      use.setSilenceHours(form.wholeNumber("silence", "The hours of silence"));
    }
    use.setVisualIntervalDays(form.wholeNumber("visual", "The visual test interval"));
    if (form.version().isPresent()) {
      use.setIfVersion(form.version().get())
          .setUniformityIntervalDays(form.wholeNumber("uniformity", "The uniformity test interval"))
          .setRoomLightIntervalDays(form.wholeNumber("light", "The room light interval"));
      ChangeLimits.Builder limits = ChangeLimits.newBuilder();
      CHANGES.forEach(
          metric ->
              form.number("change-" + Labels.key(metric), "The change of " + changeName(metric))
                  .ifPresent(
                      most -> limits.addLimitsBuilder().setMetric(metric).setMaxChange(most)));
      use.setChangeLimits(limits);
    }
    if (!form.text("grace").isEmpty()) {
      use.setMeterGraceDays(form.wholeNumber("grace", "A meter's grace"));
    }
    form.number("marginal", "The margin").ifPresent(use::setMarginalPercent);
    return Responses.redirect(
        PATH + "/" + Paths.encode(services.inventory().setUsePolicy(use.build()).getUse()));
  }

  private static Policy parse(FormValues.Upload file) {
    Policy.Builder policy = Policy.newBuilder();
    try {
      JsonFormat.parser().merge(file.content().toStringUtf8().replace("\uFEFF", ""), policy);
    } catch (InvalidProtocolBufferException e) {
      String cause = String.valueOf(Throwables.getRootCause(e).getMessage());
      throw new BadInputException(
          file.name()
              + " is not a policy as JSON in UTF-8: "
              + cause.lines().findFirst().orElse(""),
          e);
    }
    return policy.build();
  }
}
