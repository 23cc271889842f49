package org.isolume.gateway.dashboard.fleet;

import com.google.common.base.Throwables;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Card;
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
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Form;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Response;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.UsePolicy;

/** The policy for each use of a display, and its versions. */
public record PolicyPages(Services services) {
  private static final String PATH = "/policies";

  public void addTo(Routes routes) {
    routes.page(PATH, RequiredRole.VIEWER, this::list);
    routes.post(
        PATH,
        RequiredRole.PHYSICIST,
        request -> save(request, UsePolicy.newBuilder().setUse(request.field("use"))),
        this::list);
    routes.page(PATH + "/{id}", RequiredRole.VIEWER, this::use);
    routes.post(
        PATH + "/{id}",
        RequiredRole.PHYSICIST,
        request -> save(request, versions(request).get(0).toBuilder().clearEffectiveAt()),
        this::use);
  }

  private Page list(PageRequest request) {
    Page page =
        new Page(Section.POLICIES, "Policies", "What the displays of each use are held to")
            .add(new Card("", table(request, services.usePolicies(""))));
    if (!request.hasRole(RequiredRole.PHYSICIST)) {
      return page;
    }
    List<Field> fields = new ArrayList<>();
    fields.add(Field.text("use", "Use").required().hint("Lower-case letters, digits and hyphens"));
    fields.add(Field.select("policy", "Limits", new SelectOptions(services).builtInPolicies()));
    return page.add(new Card("Add a use", new HtmlForm(true, PATH, "Add", fields)));
  }

  private static Table table(PageRequest request, List<UsePolicy> policies) {
    return Table.of(
        List.of("Use", "Limits", "Test every", "Visual test every", "Version", "Since"),
        policies,
        each ->
            List.of(
                Label.link(
                    Labels.capitalize(each.getUse()), "", PATH + "/" + Paths.encode(each.getUse())),
                new Label(each.getPolicy().getTitle(), each.getPolicy().getId()),
                new Label(Labels.count(each.getTestIntervalDays(), "day")),
                new Label(
                    each.getVisualIntervalDays() == 0
                        ? "Not required"
                        : Labels.count(each.getVisualIntervalDays(), "day")),
                new Label(String.valueOf(each.getVersion())),
                each.getEffectiveAt().getSeconds() == 0
                    ? new Label("The start")
                    : new Label(request.minute(each.getEffectiveAt()), each.getSetBy()).noWrap()),
        "No policies.");
  }

  private List<UsePolicy> versions(PageRequest request) {
    List<UsePolicy> versions = services.usePolicies(request.id());
    if (versions.isEmpty()) {
      throw new HttpProblem(404, "There is no use " + Text.quote(request.id()) + ".");
    }
    return versions;
  }

  private Page use(PageRequest request) {
    List<UsePolicy> versions = versions(request);
    UsePolicy newest = versions.get(0);
    Policy policy = newest.getPolicy();
    Page page =
        new Page(Section.POLICIES, Labels.capitalize(newest.getUse()), policy.getTitle())
            .backTo("Policies", PATH)
            .addActions(new Link("Its displays", "/?use=" + Paths.encode(newest.getUse())))
            .add(new Card("Limits", new Notes(policy.getNotesList()), limits(policy)));
    if (request.hasRole(RequiredRole.PHYSICIST)) {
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
                  case SECOND_HAND -> new Badge(StatusStyle.UNKNOWN, "Second-hand");
                  default -> new Badge(StatusStyle.MARGINAL, "Recalled, not verified");
                }),
        "No limits.");
  }

  private static String metric(Metric metric) {
    String unit =
        switch (metric) {
          case MIN_LUMINANCE, MAX_LUMINANCE -> " (cd/m²)";
          case ILLUMINANCE -> " (lux)";
          case GRAY_TRACKING, WHITE_POINT, COLOR_UNIFORMITY, COLOR_MATCHING -> " (Δu′v′)";
          case CONTRAST_ERROR,
              JND_STEP_ERROR,
              COLOR_STEP_ERROR,
              LUMINANCE_UNIFORMITY,
              LUMINANCE_MATCHING ->
              " (%)";
          default -> "";
        };
    return Labels.of(metric).replace("Jnd", "JND").replace("Color", "Colour") + unit;
  }

  private HtmlForm form(PageRequest request, UsePolicy newest) {
    return HtmlForm.post(
        request.path(),
        "Save as version " + (newest.getVersion() + 1),
        Field.select(
            "policy", "Limits", "Keep these", new SelectOptions(services).builtInPolicies()),
        Field.number("test", "Test every (days)")
            .value(String.valueOf(newest.getTestIntervalDays())),
        Field.number("visual", "Visual test every (days)")
            .hint("0 means that none is required")
            .value(String.valueOf(newest.getVisualIntervalDays())),
        Field.number("silence", "A daemon may be silent for (hours)")
            .value(String.valueOf(newest.getSilenceHours())),
        Field.number("marginal", "Marginal within (% of a limit)")
            .value(Text.number(newest.getMarginalPercent())),
        Field.of("file", "file", "Or limits of your own")
            .hint("A JSON file. isolume policies ID --json gives a start"));
  }

  private Response save(PageRequest request, UsePolicy.Builder use) {
    if (!request.field("policy").isEmpty()) {
      use.setPolicy(Policy.newBuilder().setId(request.field("policy")));
    }
    request.form().file("file").ifPresent(file -> use.setPolicy(parse(file)));
    if (!request.field("test").isEmpty()) {
      use.setTestIntervalDays(FormValues.wholeNumber(request.field("test"), "The test interval"));
    }
    if (!request.field("silence").isEmpty()) {
      use.setSilenceHours(FormValues.wholeNumber(request.field("silence"), "The hours of silence"));
    }
    use.setVisualIntervalDays(
        FormValues.wholeNumber(request.field("visual"), "The visual test interval"));
    request.number("marginal", "The margin").ifPresent(use::setMarginalPercent);
    return Response.redirect(
        PATH + "/" + Paths.encode(services.inventory().setUsePolicy(use.build()).getUse()));
  }

  private static Policy parse(Form.Field file) {
    Policy.Builder policy = Policy.newBuilder();
    try {
      JsonFormat.parser().merge(file.content().toStringUtf8().replace("\uFEFF", ""), policy);
    } catch (InvalidProtocolBufferException e) {
      String cause = String.valueOf(Throwables.getRootCause(e).getMessage());
      throw new BadInputException(
          file.fileName()
              + " is not a policy as JSON in UTF-8: "
              + cause.lines().findFirst().orElse(""),
          e);
    }
    return policy.build();
  }
}
