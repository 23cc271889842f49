package org.isolume.gateway.dashboard.ui;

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
public final class Routes {
  private static final long MAX_UPLOAD_BYTES = 16 << 20;

  private final List<Route> routes = new ArrayList<>();

  public void page(String path, RequiredRole role, Function<PageRequest, Page> page) {
    get(path, role, request -> PageRenderer.render(request, page.apply(request)));
  }

  public void get(String path, RequiredRole role, Function<PageRequest, Response> answer) {
    routes.add(Route.get(path, role, http -> answer.apply(PageRequest.of(http))));
  }

  /** When the action refuses what was typed, {@code origin} is shown again with the reason. */
  public void post(
      String path,
      RequiredRole role,
      Function<PageRequest, Response> action,
      Function<PageRequest, Page> origin) {
    routes.add(posting(path, role, action, origin));
  }

  /** The same for a form with a file of readings. */
  public void upload(
      String path,
      RequiredRole role,
      Function<PageRequest, Response> action,
      Function<PageRequest, Page> origin) {
    routes.add(posting(path, role, action, origin).withBodyLimit(MAX_UPLOAD_BYTES));
  }

  public List<Route> all() {
    return List.copyOf(routes);
  }

  private static Route posting(
      String path,
      RequiredRole role,
      Function<PageRequest, Response> action,
      Function<PageRequest, Page> origin) {
    return Route.post(
        path,
        role,
        http -> {
          PageRequest request = PageRequest.of(http);
          Form sent = http.form();
          try {
            return action.apply(request);
          } catch (BadInputException | StatusRuntimeException | HttpProblem e) {
            return PageRenderer.refused(request, origin.apply(request), HttpProblem.of(e), sent);
          }
        });
  }
}
