package org.isolume.gateway.dashboard.ui;

import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.Optional;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.ProblemPages;
import org.isolume.gateway.http.Requests;
import org.isolume.gateway.http.Responses;

/** What a browser gets for a failed request: its form again, the way to sign in, or a message. */
@Singleton
final class ErrorPages implements ProblemPages {
  @Override
  public Optional<MutableHttpResponse<?>> page(HttpRequest<?> http, HttpProblem thrown) {
    PageRequest request = PageRequest.of(http);
    HttpProblem problem = thrown;
    try {
      Optional<Page> form = request.refusalPage();
      if (form.isPresent()) {
        return answer(form.get().refused(problem.getMessage()), problem);
      }
    } catch (RuntimeException e) {
      problem = HttpProblem.of(e);
    }
    if (!Objects.toString(http.getHeaders().get("Accept"), "").contains("text/html")) {
      return Optional.empty();
    }
    if (problem.status() == 401) {
      String target = Requests.target(http);
      boolean comeBack = http.getMethod() == HttpMethod.GET && !target.equals("/");
      return Optional.of(
          Responses.redirect("/sign-in" + (comeBack ? "?next=" + Paths.encode(target) : "")));
    }
    String title =
        switch (problem.status()) {
          case 403 -> "Not allowed";
          case 404 -> "Not found";
          default -> "That did not work";
        };
    return answer(
        new Page(request, Section.NONE, title, "")
            .add(
                Banner.notice(problem.getMessage()), new Actions(new Link("Go to the fleet", "/"))),
        problem);
  }

  private static Optional<MutableHttpResponse<?>> answer(Page page, HttpProblem problem) {
    return Optional.of(HttpResponse.ok(page).status(problem.status()));
  }
}
