package org.isolume.gateway.dashboard;

import com.google.common.base.Throwables;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Notes;
import org.isolume.gateway.dashboard.Component.Paragraph;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.http.Form;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Response;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.UsePolicy;

/** The policy for each use of a display, and its versions. */
record PolicyPages(Services services) {
  private static final String PATH = "/policies";

  void addTo(Routes routes) {
    routes.page(PATH, RequiredRole.VIEWER, this::list);
    routes.post(
        PATH,
        RequiredRole.PHYSICIST,
        visit -> save(visit, UsePolicy.newBuilder().setUse(visit.field("use"))),
        this::list);
    routes.page(PATH + "/{id}", RequiredRole.VIEWER, this::use);
    routes.post(
        PATH + "/{id}",
        RequiredRole.PHYSICIST,
        visit -> save(visit, versions(visit).get(0).toBuilder().clearEffectiveAt()),
        this::use);
  }

  private Page list(PageRequest visit) {
    Page page =
        new Page(Section.POLICIES, "Policies", "What the displays of each use are held to")
            .add(new Card("", table(visit, services.usePolicies(""))));
    if (!visit.may(RequiredRole.PHYSICIST)) {
      return page;
    }
    List<Field> fields = new ArrayList<>();
    fields.add(Field.text("use", "Use").required().hint("Lower-case letters, digits and hyphens"));
    fields.add(Field.select("policy", "Limits", new Choices(services).builtInPolicies()));
    return page.add(new Card("Add a use", new Inputs(true, PATH, "Add", fields)));
  }

  private static Table table(PageRequest visit, List<UsePolicy> policies) {
    return Table.of(
        List.of("Use", "Limits", "Test every", "Visual test every", "Version", "Since"),
        policies,
        each ->
            List.of(
                Label.link(
                    Labels.capital(each.getUse()), "", PATH + "/" + Paths.encode(each.getUse())),
                new Label(each.getPolicy().getTitle(), each.getPolicy().getId()),
                new Label(Labels.count(each.getTestIntervalDays(), "day")),
                new Label(
                    each.getVisualIntervalDays() == 0
                        ? "Not required"
                        : Labels.count(each.getVisualIntervalDays(), "day")),
                new Label(String.valueOf(each.getVersion())),
                each.getEffectiveAt().getSeconds() == 0
                    ? new Label("The start")
                    : new Label(visit.minute(each.getEffectiveAt()), each.getSetBy()).unbroken()),
        "No policies.");
  }

  private List<UsePolicy> versions(PageRequest visit) {
    List<UsePolicy> versions = services.usePolicies(visit.id());
    if (versions.isEmpty()) {
      throw new HttpProblem(404, "There is no use " + Text.quote(visit.id()) + ".");
    }
    return versions;
  }

  private Page use(PageRequest visit) {
    List<UsePolicy> versions = versions(visit);
    UsePolicy newest = versions.get(0);
    Policy policy = newest.getPolicy();
    Page page =
        new Page(Section.POLICIES, Labels.capital(newest.getUse()), policy.getTitle())
            .under("Policies", PATH)
            .offer(new Link("Its displays", "/?use=" + Paths.encode(newest.getUse())))
            .add(new Card("Limits", new Notes(policy.getNotesList()), limits(policy)));
    if (visit.may(RequiredRole.PHYSICIST)) {
      page.add(
          new Card(
              "Make a new version",
              new Paragraph("The last run of each display with this use is then judged again."),
              form(visit, newest)));
    }
    return page.add(new Card("Versions", table(visit, versions)));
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

  private Inputs form(PageRequest visit, UsePolicy newest) {
    return Inputs.post(
        visit.path(),
        "Save as version " + (newest.getVersion() + 1),
        Field.select("policy", "Limits", "Keep these", new Choices(services).builtInPolicies()),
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

  private Response save(PageRequest visit, UsePolicy.Builder use) {
    if (!visit.field("policy").isEmpty()) {
      use.setPolicy(Policy.newBuilder().setId(visit.field("policy")));
    }
    visit.form().file("file").ifPresent(file -> use.setPolicy(parse(file)));
    if (!visit.field("test").isEmpty()) {
      use.setTestIntervalDays(FormValues.whole(visit.field("test"), "The test interval"));
    }
    if (!visit.field("silence").isEmpty()) {
      use.setSilenceHours(FormValues.whole(visit.field("silence"), "The hours of silence"));
    }
    use.setVisualIntervalDays(FormValues.whole(visit.field("visual"), "The visual test interval"));
    visit.number("marginal", "The margin").ifPresent(use::setMarginalPercent);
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
