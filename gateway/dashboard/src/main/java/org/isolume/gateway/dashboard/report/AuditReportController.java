package org.isolume.gateway.dashboard.report;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Map;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Embedded;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.AuditReportsGrpc;
import org.isolume.v1.GetAuditReportRequest;
import org.isolume.v1.GetAuditReportResponse;
import org.isolume.v1.ListAuditSignOffsRequest;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.SignAuditReportRequest;
import org.isolume.v1.Site;

/** The audit report for a site and a period: on a page, as PDF and CSV, and its sign-off. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record AuditReportController(Services services) {
  private static final String PATH = "/audit-report";

  private AuditReportsGrpc.AuditReportsBlockingStub reports(PageRequest request) {
    return AuditReportsGrpc.newBlockingStub(services.forLongCall(request));
  }

  @Get(PATH)
  Page page(PageRequest request) {
    List<Site> sites = services.sites();
    boolean limited = request.caller().getSiteIdsCount() > 0;
    List<Field.Option> options = SelectOptions.options(sites, Site::getId, Site::getName);
    LocalDate today = LocalDate.now(request.zone());
    LocalDate thisQuarter = today.with(IsoFields.DAY_OF_QUARTER, 1);
    Page page =
        new Page(
                request,
                Section.AUDIT_REPORT,
                "Audit report",
                "Tests due and done, days not fit to read on, and what was done about them")
            .add(
                HtmlForm.query(
                    request,
                    "Show the report",
                    limited
                        ? Field.select("site", "Site", options)
                        : Field.select("site", "Site", "The whole fleet", options),
                    Field.of("date", "from", "First day")
                        .required()
                        .value(thisQuarter.minusMonths(3).toString()),
                    Field.of("date", "to", "Last day")
                        .required()
                        .value(thisQuarter.minusDays(1).toString())));
    if (!request.query("from").isEmpty() || !request.query("signed").isEmpty()) {
      GetAuditReportResponse reply =
          reports(request)
              .getAuditReport(
                  asked(request).addReportFormats(ReportFormat.REPORT_FORMAT_HTML_BODY).build());
      page.addActions(
          new Link("PDF", request.at(PATH + ".pdf", "recent", reply.getContentHash())),
          new Link("CSV", request.at(PATH + ".csv", "recent", reply.getContentHash())));
      if (!request.query("signed").isEmpty()) {
        page.add(
            Component.Banner.notice(
                "This is the report for "
                    + period(reply.getReport().getFirstDay(), reply.getReport().getLastDay())
                    + " as it was signed."));
      }
      page.add(new Embedded(reply.getFiles(0).getContent().toStringUtf8()));
      if (request.hasRole(RequiredRole.PHYSICIST, site(request))
          && request.query("signed").isEmpty()) {
        page.addActions(new Link("Go to the sign-off", "#sign-off"));
        page.add(new Component.Region("sign-off", 0, List.of(signing(request, reply))));
      }
    }
    return page.add(new Card("Signed reports", signOffs(request, site(request))));
  }

  @Get(PATH + ".pdf")
  HttpResponse<?> pdf(PageRequest request) {
    return Responses.download(
        reports(request)
            .getAuditReport(asked(request).addReportFormats(ReportFormat.REPORT_FORMAT_PDF).build())
            .getFiles(0));
  }

  @Get(PATH + ".csv")
  HttpResponse<?> csv(PageRequest request) {
    return Responses.download(
        reports(request).getAuditReport(asked(request).setCsv(true).build()).getFiles(0));
  }

  /** The hash is in the address, so that a refused form comes back with that of the new report. */
  @Post(PATH)
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> sign(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request));
    reports(request)
        .signAuditReport(
            SignAuditReportRequest.newBuilder()
                .setSiteId(site(request))
                .setFirstDay(request.query("from"))
                .setLastDay(request.query("to"))
                .setContentHash(request.query("hash"))
                .setComment(form.text("comment"))
                .build());
    return Responses.redirect(
        Paths.withQuery(
            PATH,
            Map.of(
                "site",
                site(request),
                "from",
                request.query("from"),
                "to",
                request.query("to"),
                "recent",
                request.query("hash"))));
  }

  /** Without one, the whole fleet; or the first site of a user who is limited to some. */
  private static String site(PageRequest request) {
    String asked = request.query("site");
    return asked.isEmpty() && request.caller().getSiteIdsCount() > 0
        ? request.caller().getSiteIds(0)
        : asked;
  }

  private static GetAuditReportRequest.Builder asked(PageRequest request) {
    return GetAuditReportRequest.newBuilder()
        .setSiteId(site(request))
        .setFirstDay(request.query("from"))
        .setLastDay(request.query("to"))
        .setContentHash(request.query("signed"))
        // A refused sign-off must show the report as it is now.
        .setRecentHash(request.isPosted() ? "" : request.query("recent"));
  }

  private static Card signing(PageRequest request, GetAuditReportResponse reply) {
    if (reply.getReport().hasCutShortAt()) {
      return new Card(
          "Sign off", new Paragraph("A period can be signed off once its last day is over."));
    }
    return new Card(
        "Sign off",
        new Paragraph(
            "You sign the whole report, as its PDF has it, as "
                + request.caller().getName()
                + ". It is kept as it is now, and a sign-off cannot be taken back."),
        HtmlForm.post(
            request.with("hash", reply.getContentHash()),
            "Sign off this report",
            Field.text("comment", "Comment")));
  }

  private Table signOffs(PageRequest request, String siteId) {
    return Table.of(
        List.of("Period", "Signed", "By", "Comment", ""),
        reports(request)
            .listAuditSignOffs(ListAuditSignOffsRequest.newBuilder().setSiteId(siteId).build())
            .getSignOffsList(),
        signOff -> {
          String query =
              Paths.withQuery("", Map.of("site", siteId, "signed", signOff.getContentHash()));
          return List.of(
              Label.link(period(signOff.getFirstDay(), signOff.getLastDay()), "", PATH + query),
              request.timeCell(signOff.getSignedAt()),
              new Label(signOff.getSignedBy()),
              new Label(signOff.getComment()),
              new Actions(
                  new Link("PDF", PATH + ".pdf" + query), new Link("CSV", PATH + ".csv" + query)));
        },
        siteId.isEmpty()
            ? "No report on the whole fleet has been signed. Choose a site to see its own."
            : "No report on this site has been signed.");
  }

  private static String period(String first, String last) {
    return first + " to " + last;
  }
}
