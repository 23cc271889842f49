package org.isolume.gateway.dashboard.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.samskivert.mustache.BasicCollector;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import io.micronaut.core.type.Argument;
import io.micronaut.core.type.MutableHeaders;
import io.micronaut.http.MediaType;
import io.micronaut.http.body.MessageBodyWriter;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.Rights;
import org.isolume.gateway.http.Requests;
import org.isolume.gateway.http.SingleUser;
import org.isolume.v1.Caller;
import org.jspecify.annotations.Nullable;

/** The body writer that renders pages as HTML, with one Mustache template for each component. */
@Singleton
final class PageRenderer implements MessageBodyWriter<Page> {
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

  private final boolean singleUser;

  PageRenderer(Optional<SingleUser> singleUser) {
    this.singleUser = singleUser.isPresent();
  }

  private record Entry(Section section, String path, boolean current) {}

  private record User(String name, String role, String zone) {}

  /** A long page is too much work for the event loop. */
  @Override
  public boolean isBlocking() {
    return true;
  }

  @Override
  public void writeTo(
      Argument<Page> type,
      MediaType mediaType,
      Page page,
      MutableHeaders headers,
      OutputStream out) {
    headers.set("Content-Type", "text/html; charset=utf-8");
    headers.set("Content-Security-Policy", CONTENT_SECURITY_POLICY);
    try {
      out.write(render(page).getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Component refilled(Component component, PageRequest request) {
    return component instanceof HtmlForm form
            && form.posted()
            && form.action().equals(request.path())
        ? form.refilled(request.http().getBody(FormValues.class).orElse(FormValues.EMPTY))
        : component;
  }

  String render(Page page) {
    PageRequest request = page.request();
    Map<String, Object> model = new HashMap<>();
    Mustache.Lambda render =
        (fragment, out) -> {
          Component given = (Component) fragment.context();
          Component component = page.problem().isEmpty() ? given : refilled(given, request);
          template(component.getClass().getSimpleName()).execute(component, model, out);
        };
    model.put("render", render);
    model.put("page", page);
    model.put("singleUser", singleUser);

    model.put("csrf", Requests.csrfToken(request.http()));
    Caller caller = request.caller();
    model.put(
        "user",
        request.hasRole(RequiredRole.VIEWER)
            ? new User(
                caller.getName(),
                Labels.of(Rights.of(caller).get(0).getRole()),
                request.zone().getId())
            : false);
    model.put(
        "sections",
        Arrays.stream(Section.values())
            .filter(section -> section.isVisibleTo(request))
            .map(section -> new Entry(section, section.path(request), section == page.section()))
            .toList());
    return template("page").execute(model);
  }

  /** A file from the dashboard's resources. */
  static String resource(String name) {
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
