package org.isolume.gateway.dashboard;

import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.http.Form;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Route;

/** Collects the dashboard's routes. */
final class Routes {
  private final List<Route> routes = new ArrayList<>();

  void page(String path, RequiredRole permit, Function<PageRequest, Page> page) {
    get(path, permit, visit -> PageRenderer.render(visit, page.apply(visit)));
  }

  void get(String path, RequiredRole permit, Function<PageRequest, Response> answer) {
    routes.add(Route.get(path, permit, request -> answer.apply(PageRequest.of(request))));
  }

  /** When the action refuses what was typed, {@code origin} is shown again with the reason. */
  void post(
      String path,
      RequiredRole permit,
      Function<PageRequest, Response> action,
      Function<PageRequest, Page> origin) {
    routes.add(posting(path, permit, action, origin));
  }

  /** The same for a form with a file of readings. */
  void upload(
      String path,
      RequiredRole permit,
      Function<PageRequest, Response> action,
      Function<PageRequest, Page> origin) {
    routes.add(posting(path, permit, action, origin).withBodyLimit(ReadingsForm.MAX_BYTES));
  }

  List<Route> all() {
    return List.copyOf(routes);
  }

  private static Route posting(
      String path,
      RequiredRole permit,
      Function<PageRequest, Response> action,
      Function<PageRequest, Page> origin) {
    return Route.post(
        path,
        permit,
        request -> {
          PageRequest visit = PageRequest.of(request);
          Form sent = request.form();
          try {
            return action.apply(visit);
          } catch (BadInputException | StatusRuntimeException | HttpProblem e) {
            return PageRenderer.refused(visit, origin.apply(visit), HttpProblem.of(e), sent);
          }
        });
  }
}
