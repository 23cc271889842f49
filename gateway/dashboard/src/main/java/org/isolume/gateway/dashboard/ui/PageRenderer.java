package org.isolume.gateway.dashboard.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.samskivert.mustache.BasicCollector;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.http.Form;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Response;
import org.isolume.v1.Caller;
import org.jspecify.annotations.Nullable;

/** The renderer of pages to HTML, with one Mustache template for each component. */
public final class PageRenderer {
  private static final String CONTENT_SECURITY_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:;"
          + " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

  private static final Mustache.Compiler COMPILER =
      Mustache.compiler()
          .emptyStringIsFalse(true)
          .zeroIsFalse(true)
          .withCollector(new PackageCollector())
          .withLoader(name -> new StringReader(source(name)));
  private static final Map<String, Template> TEMPLATES = new ConcurrentHashMap<>();

  private PageRenderer() {}

  private record Entry(Section section, boolean current) {}

  private record User(String name, String role, String zone) {}

  public static Response render(PageRequest request, Page page) {
    return render(request, page, "", UnaryOperator.identity());
  }

  /** The page that a form was on, with what was wrong with it and what had been typed. */
  public static Response refused(PageRequest request, Page page, HttpProblem problem, Form sent) {
    return render(
            request,
            page,
            problem.getMessage(),
            component ->
                component instanceof HtmlForm form
                        && form.posted()
                        && form.action().equals(request.path())
                    ? form.refilled(sent)
                    : component)
        .withStatus(problem.status());
  }

  private static Response render(
      PageRequest request, Page page, String problem, UnaryOperator<Component> edit) {
    Map<String, Object> model = new HashMap<>();
    Mustache.Lambda render =
        (fragment, out) -> {
          Component component = edit.apply((Component) fragment.context());
          template(component.getClass().getSimpleName()).execute(component, model, out);
        };
    model.put("render", render);
    model.put("page", page);
    model.put("problem", problem);
    model.put("csrf", request.http().csrfToken());
    Caller caller = request.http().caller();
    model.put(
        "user",
        request.hasRole(RequiredRole.VIEWER)
            ? new User(caller.getName(), Labels.of(caller.getRole()), request.zone().getId())
            : false);
    model.put(
        "sections",
        Arrays.stream(Section.values())
            .filter(section -> section.isVisibleTo(request))
            .map(section -> new Entry(section, section == page.section()))
            .toList());
    return Response.text("text/html", template("page").execute(model))
        .withHeader("Content-Security-Policy", CONTENT_SECURITY_POLICY);
  }

  /** A file from the dashboard's resources. */
  public static String resource(String name) {
    try {
      return Resources.toString(Resources.getResource(PageRenderer.class, name), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Template template(String name) {
    return TEMPLATES.computeIfAbsent(name, key -> COMPILER.compile(source(key)));
  }

  private static String source(String name) {
    return resource("templates/" + name.toLowerCase(Locale.ROOT) + ".html");
  }

  /** Lets templates read this package's classes, which are not public. */
  private static final class PackageCollector extends BasicCollector {
    @Override
    public Mustache.@Nullable VariableFetcher createFetcher(Object context, String name) {
      if (!context.getClass().getPackageName().equals(Component.class.getPackageName())) {
        return super.createFetcher(context, name);
      }
      try {
        Method accessor = context.getClass().getDeclaredMethod(name);
        return (object, key) -> accessor.invoke(object);
      } catch (NoSuchMethodException e) {
        return null;
      }
    }

    @Override
    public <K, V> Map<K, V> createFetcherCache() {
      return new ConcurrentHashMap<>();
    }
  }
}
