package org.isolume.gateway.dicom.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.google.protobuf.util.JsonFormat;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.Text;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.api.GuardedChannel;
import org.isolume.gateway.http.ApiQuery;
import org.isolume.gateway.http.ApiSummary;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.OpenToSites;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.ViewerStatus;
import org.isolume.v1.WorkstationState;

/** Serves the viewer script, and the state of a workstation that has no daemon for it to ask. */
@Controller(value = "/viewer", produces = MediaType.ALL)
final class ViewerController {
  private static final Duration DEADLINE = Duration.ofSeconds(8);

  private final GuardedChannel channel;

  ViewerController(GuardedChannel channel) {
    this.channel = channel;
  }

  @Get("/isolume.js")
  @Secured(RoleNames.ANYONE)
  HttpResponse<?> script() throws IOException {
    String script =
        Resources.toString(Resources.getResource(ViewerController.class, "isolume.js"), UTF_8);
    // A viewer that isolates its page, as OHIF may, loads only what allows that.
    return Responses.withEtag(Responses.text("text/javascript", script))
        .header("Cross-Origin-Resource-Policy", "cross-origin")
        .header(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, "*");
  }

  @Get("/state")
  @Secured(RoleNames.STATES)
  @OpenToSites
  @ApiSummary(
      value = "Gives the viewer script the state of a workstation's displays.",
      description = "The reply is a ViewerStatus, with each connected display judged for the use.")
  @ApiQuery({
    "workstation: Its ID, host name, station name or AE title.",
    "use: What is to be read, such as mammography. Without it, each display's own use."
  })
  HttpResponse<?> state(
      @QueryValue(defaultValue = "") String workstation, @QueryValue(defaultValue = "") String use)
      throws IOException {
    WorkstationState state = find(workstation, use);
    ViewerStatus.Builder status = ViewerStatus.newBuilder();
    state.getDisplaysList().stream()
        .filter(DisplayState::getConnected)
        .forEach(display -> status.addDisplays(describe(display, state)));
    return Responses.text(MediaType.APPLICATION_JSON, JsonFormat.printer().print(status));
  }

  /** The one workstation that has this name of any kind. */
  private WorkstationState find(String name, String use) {
    if (name.isBlank()) {
      throw new HttpProblem(400, "Name the workstation.");
    }
    GetWorkstationStateRequest any = GetWorkstationStateRequest.newBuilder().setUse(use).build();
    Map<String, WorkstationState> found = new HashMap<>();
    for (var request :
        List.of(
            any.toBuilder().setWorkstationId(name),
            any.toBuilder().setHostName(name),
            any.toBuilder().setStationName(name),
            any.toBuilder().setAeTitle(name))) {
      try {
        WorkstationState state =
            FleetGrpc.newBlockingStub(channel)
                .withDeadlineAfter(DEADLINE)
                .getWorkstationState(request.build());
        found.put(state.getWorkstation().getId(), state);
        if (!request.getWorkstationId().isEmpty()) {
          break;
        }
      } catch (StatusRuntimeException e) {
        if (e.getStatus().getCode() != Status.Code.NOT_FOUND) {
          throw e;
        }
      }
    }
    if (found.size() != 1) {
      throw found.isEmpty()
          ? new HttpProblem(404, "No workstation is called " + Text.quote(name) + ".")
          : new HttpProblem(
              400, "Several workstations are called " + Text.quote(name) + ". Name it by its ID.");
    }
    return found.values().iterator().next();
  }

  private static ViewerStatus.Display.Builder describe(
      DisplayState state, WorkstationState workstation) {
    FleetDisplay display = state.getDisplay();
    ViewerStatus.Display.Builder shown =
        ViewerStatus.Display.newBuilder()
            .setId(display.getId())
            .setName(display.getName())
            .setWidth(display.getWidth())
            .setHeight(display.getHeight())
            .setEmulated(display.getEmulated())
            .setReason(state.getReasons(0).getText());
    if (workstation.getFitDisplayIdsList().contains(display.getId())) {
      return shown.setState(
          state.getStatus() == DisplayState.Status.COMPLIANT
              ? ViewerStatus.State.FIT
              : ViewerStatus.State.DOUBTFUL);
    }
    if (state.getMayRead()) {
      return shown
          .setState(ViewerStatus.State.UNFIT)
          .setReason(
              Text.format(
                  "It passes for %s use, which does not cover %s use.",
                  display.getUse(), workstation.getUse()));
    }
    shown.setReason(state.getReasons(0).getCause()).setNextStep(state.getReasons(0).getNextStep());
    return shown.setState(
        state.getStatus() == DisplayState.Status.UNKNOWN
            ? ViewerStatus.State.UNKNOWN
            : ViewerStatus.State.UNFIT);
  }
}
