package org.isolume.gateway.dashboard.fleet;

import static org.isolume.gateway.api.DicomQueueNames.CENTRAL_QA;

import com.google.common.collect.Iterators;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.ListEditor;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.DicomQueue;
import org.isolume.v1.DicomQueueFilePart;
import org.isolume.v1.DicomQueueSelection;
import org.isolume.v1.DicomQueueServiceGrpc;
import org.isolume.v1.ListDicomQueuesRequest;
import org.isolume.v1.RedirectDicomQueueRequest;
import org.isolume.v1.UndeliverableInstance;

/** What waits in this gateway, and what can be done about instances that cannot be delivered. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record DicomQueueController(Services services) {
  private static final String PATH = "/dicom-queues";
  static final String RETRY = PATH + "/retry";

  /** A card of every queue, for those who see the whole fleet. */
  List<Component> summary(PageRequest request) {
    List<DicomQueue> queues = request.caller().getSiteIdsCount() > 0 ? List.of() : queues();
    return queues.isEmpty()
        ? List.of()
        : List.of(new Card("Waiting in this gateway", table(request, queues)));
  }

  @Get(PATH + "/{name}")
  Page queue(PageRequest request, @PathVariable String name) {
    List<DicomQueue> all = queues();
    DicomQueue queue =
        all.stream()
            .filter(each -> each.getName().equals(name))
            .findFirst()
            .orElseThrow(() -> new HttpProblem(404, "No queue is named " + Text.quote(name) + "."));
    Page page =
        new Page(request, Section.PRESENTATION, "DICOM queue " + name, queue.getAddress())
            .backTo("Presentation states", Paths.PRESENTATION_STATES)
            .add(new Card("", table(request, List.of(queue))), undeliverable(request, queue));
    boolean stuck = queue.getUndeliverable() > 0 || queue.getAddress().isEmpty();
    return stuck && !name.equals(CENTRAL_QA) && request.hasRole(RequiredRole.ADMINISTRATOR, "")
        ? page.add(new Card("Send them elsewhere", redirection(queue, all)))
        : page;
  }

  @Post(PATH + "/{name}/redirect")
  @Secured(RoleNames.ADMINISTRATOR)
  HttpResponse<?> redirect(PageRequest request, @PathVariable String name, @Body FormValues form) {
    request.ifRefused(() -> queue(request, name));
    String to = form.text("to");
    services
        .dicomQueues()
        .redirectDicomQueue(
            RedirectDicomQueueRequest.newBuilder()
                .setFrom(selection(name, ""))
                .setDestinationId(to)
                .build());
    return Responses.redirect(Paths.PRESENTATION_STATES);
  }

  @Get(PATH + "/{name}/{entry}/file")
  @Secured(RoleNames.ADMINISTRATOR)
  HttpResponse<?> export(@PathVariable String name, @PathVariable String entry) {
    // Without a deadline, since an export takes as long as its download.
    Iterator<DicomQueueFilePart> parts =
        DicomQueueServiceGrpc.newBlockingStub(services.channel())
            .exportDicomQueue(selection(name, entry));
    // A refusal comes with the first part, and must be answered before the download begins.
    boolean unused = parts.hasNext();
    return Responses.withFileName(
        Responses.stream(
            "application/dicom",
            Iterators.transform(parts, part -> part.getContent().toByteArray())),
        entry + ".dcm");
  }

  @Post(PATH + "/{name}/{entry}/delete")
  @Secured(RoleNames.ADMINISTRATOR)
  HttpResponse<?> delete(
      PageRequest request, @PathVariable String name, @PathVariable String entry) {
    request.ifRefused(() -> queue(request, name));
    services.dicomQueues().deleteDicomQueueEntry(selection(name, entry));
    return Responses.redirect(path(name));
  }

  private List<DicomQueue> queues() {
    return Services.ifFound(
            () ->
                services
                    .dicomQueues()
                    .listDicomQueues(ListDicomQueuesRequest.getDefaultInstance())
                    .getQueuesList())
        .orElse(List.of());
  }

  private static Table table(PageRequest request, List<DicomQueue> queues) {
    return Table.of(
        List.of("Destination", "Waiting", "Oldest", "Problem", ""),
        queues,
        queue ->
            List.of(
                Label.link(queue.getName(), queue.getAddress(), path(queue.getName())),
                new Label(
                    String.valueOf(queue.getWaiting()),
                    queue.getUndeliverable() == 0
                        ? ""
                        : queue.getUndeliverable() + " undeliverable"),
                request.timeCell(queue.getOldestTime()),
                new Label(queue.getProblem()),
                queue.getWaiting() == 0
                    ? new Label("")
                    : ListEditor.buttons(
                        request.hasRole(RequiredRole.PHYSICIST, ""),
                        new Button("Retry now", RETRY, ""))),
        "");
  }

  private static Card undeliverable(PageRequest request, DicomQueue queue) {
    List<Component> parts = new ArrayList<>();
    parts.add(
        Table.of(
            List.of("Entry", "Received", "Why", ""),
            queue.getUndeliverableInstancesList(),
            each ->
                List.of(
                    new Label(each.getEntryId()),
                    request.timeCell(each.getReceiveTime()),
                    new Label(each.getProblem()),
                    buttons(request, queue, each)),
            "The destination has refused nothing for good."));
    if (queue.getUndeliverable() > queue.getUndeliverableInstancesCount()) {
      parts.add(new Paragraph("These are the oldest of " + queue.getUndeliverable() + "."));
    }
    if (queue.getUndeliverable() > 0 && !queue.getName().equals(CENTRAL_QA)) {
      parts.add(
          new Paragraph(
              "The files hold patient data. To save them all at once, run: isolume dicom queues export "
                  + queue.getName()
                  + " --out FOLDER"));
    }
    return new Card("Undeliverable", parts);
  }

  private static Component buttons(
      PageRequest request, DicomQueue queue, UndeliverableInstance instance) {
    String entry = path(queue.getName()) + "/" + Paths.encode(instance.getEntryId());
    return queue.getName().equals(CENTRAL_QA)
        ? new Label("")
        : ListEditor.buttons(
            request.hasRole(RequiredRole.ADMINISTRATOR, ""),
            new Link("Download", entry + "/file"),
            new Button(
                "Delete",
                entry + "/delete",
                "Its sender was told that it is stored, and this may be the only copy. Delete it?"));
  }

  private static Component redirection(DicomQueue from, List<DicomQueue> all) {
    List<Field.Option> others =
        all.stream()
            .filter(each -> !each.getAddress().isEmpty())
            .filter(each -> !List.of(from.getName(), CENTRAL_QA).contains(each.getName()))
            .map(
                each -> new Field.Option(each.getName(), each.getName() + ": " + each.getAddress()))
            .toList();
    return others.isEmpty()
        ? new Paragraph("There is no other destination. Add one to the file of --dicom-config.")
        : HtmlForm.post(
            path(from.getName()) + "/redirect",
            "Redirect",
            Field.select("to", "Destination", others));
  }

  private static DicomQueueSelection selection(String name, String entry) {
    return DicomQueueSelection.newBuilder().setName(name).setEntryId(entry).build();
  }

  private static String path(String name) {
    return PATH + "/" + Paths.encode(name);
  }
}
