package org.isolume.gateway.dashboard.ui;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.cookie.Cookie;
import io.micronaut.http.simple.SimpleHttpRequestFactory;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isolume.core.report.Plot;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Chart;
import org.isolume.gateway.dashboard.ui.Component.Collapsible;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Notes;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Progress;
import org.isolume.gateway.dashboard.ui.Component.Region;
import org.isolume.gateway.dashboard.ui.Component.Secret;
import org.isolume.gateway.dashboard.ui.Component.Tab;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Component.Tabs;
import org.isolume.gateway.dashboard.ui.Component.Tile;
import org.isolume.gateway.dashboard.ui.Component.Tiles;
import org.isolume.gateway.dashboard.ui.Field.Option;
import org.isolume.gateway.http.HttpProblem;
import org.junit.jupiter.api.Test;

class PageRendererTest {
  /** The default factory is the HTTP client's if that is present, and cannot read cookies. */
  private static final SimpleHttpRequestFactory REQUESTS = new SimpleHttpRequestFactory();

  private static final String TYPED = "\"'><b>{{csrf}}</textarea>";

  @Test
  void usersTextStaysTextInEveryPart() {
    Label label = Label.link(TYPED, TYPED, TYPED);
    List<Option> options = List.of(new Option(TYPED, TYPED));
    Page page =
        new Page(request(REQUESTS.get("/")), Section.FLEET, TYPED, TYPED)
            .backTo(TYPED, TYPED)
            .addActions(new Link(TYPED, TYPED), new Button(TYPED, TYPED, TYPED))
            .add(
                new Card(TYPED, new Paragraph(TYPED), new Notes(List.of(TYPED)), new Secret(TYPED)),
                new Collapsible(TYPED, List.of(new Facts(new Fact(TYPED, TYPED)))),
                new Region(TYPED, 1, List.of(new Progress(TYPED, 1, 2))),
                new Banner(StatusStyle.FAILED, TYPED, List.of(TYPED)),
                new Table(
                    List.of(TYPED),
                    List.of(List.of(label, new Badge(StatusStyle.PLAIN, TYPED))),
                    ""),
                new Table(List.of(), List.of(), TYPED),
                new Tiles(List.of(new Tile(StatusStyle.PLAIN, TYPED, TYPED, TYPED, TYPED, true))),
                new Tabs(List.of(new Tab(TYPED, TYPED, true))),
                new Component.SubTabs(List.of(new Tab(TYPED, TYPED, true))),
                new Component.Checkbox(TYPED, TYPED),
                new Component.Selection(true, TYPED, TYPED, List.of()),
                new Chart(
                    new Plot(
                        TYPED, Plot.Axis.dates(TYPED), Plot.Axis.log(TYPED), List.of(), List.of())),
                HtmlForm.post(
                    TYPED,
                    TYPED,
                    Field.text(TYPED, TYPED).value(TYPED).hint(TYPED).with("placeholder", TYPED),
                    Field.of("textarea", TYPED, TYPED).value(TYPED),
                    Field.hidden(TYPED, TYPED),
                    Field.select(TYPED, TYPED, options),
                    Field.radio(TYPED, TYPED, options)));

    String html = new PageRenderer(Optional.empty()).render(page);

    assertThat(html).doesNotContain("<b>", "\"'").contains("&lt;b&gt;{{csrf}}&lt;/textarea&gt;");
  }

  @Test
  void aRefusedFormKeepsWhatWasTypedButNotThePassword() {
    HttpRequest<?> http =
        REQUESTS.post("/a", new FormValues(Map.of("name", "typed-name", "word", "typed-secret")));
    PageRequest request = request(http);
    request.ifRefused(
        () ->
            new Page(request, Section.NONE, "", "")
                .add(
                    HtmlForm.post(
                        "/a", "Go", Field.text("name", ""), Field.password("word", "", "off"))));

    HttpResponse<?> response =
        new ErrorPages().page(http, new HttpProblem(400, "Too short.")).orElseThrow();

    assertThat(response.code()).isEqualTo(400);
    assertThat(new PageRenderer(Optional.empty()).render((Page) response.body()))
        .contains("Too short.", "value=\"typed-name\"")
        .doesNotContain("typed-secret");
  }

  @Test
  void timesAreInTheBrowsersZoneWhenItNamesAKnownOne() {
    Timestamp noon = Timestamps.fromSeconds(Instant.parse("2025-07-01T12:00:00Z").getEpochSecond());

    assertThat(in("Asia/Tokyo").minute(noon)).isEqualTo("2025-07-01 21:00");
    assertThat(FormValues.parseTime("2025-07-01T21:00", ZoneId.of("Asia/Tokyo"))).contains(noon);
    assertThat(in("Nowhere/Else").zone()).isEqualTo(ZoneId.systemDefault());
  }

  private static PageRequest in(String zone) {
    return request(REQUESTS.get("/").cookie(Cookie.of("zone", zone)));
  }

  private static PageRequest request(HttpRequest<?> http) {
    return PageRequest.of(http);
  }
}
