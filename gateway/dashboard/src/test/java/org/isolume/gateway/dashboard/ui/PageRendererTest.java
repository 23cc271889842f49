package org.isolume.gateway.dashboard.ui;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import java.io.InputStream;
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
import org.isolume.gateway.http.Form;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Request;
import org.isolume.gateway.http.Response;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;
import org.junit.jupiter.api.Test;

class PageRendererTest {
  private static final String TYPED = "\"'><b>{{csrf}}</textarea>";

  @Test
  void usersTextStaysTextInEveryPart() {
    Label label = Label.link(TYPED, TYPED, TYPED);
    List<Option> options = List.of(new Option(TYPED, TYPED));
    Page page =
        new Page(Section.FLEET, TYPED, TYPED)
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

    String html = PageRenderer.render(request("/", ""), page).content().toStringUtf8();

    assertThat(html).doesNotContain("<b>", "\"'").contains("&lt;b&gt;{{csrf}}&lt;/textarea&gt;");
  }

  @Test
  void aRefusedFormKeepsWhatWasTypedButNotThePassword() {
    Page page =
        new Page(Section.NONE, "", "")
            .add(
                HtmlForm.post(
                    "/a", "Go", Field.text("name", ""), Field.password("word", "", "off")));
    Form sent =
        new Form(
            List.of(
                new Form.Field("name", "", ByteString.copyFromUtf8("typed-name")),
                new Form.Field("word", "", ByteString.copyFromUtf8("typed-secret"))));

    Response response =
        PageRenderer.refused(request("/a", ""), page, new HttpProblem(400, "Too short."), sent);

    assertThat(response.status()).isEqualTo(400);
    assertThat(response.content().toStringUtf8())
        .contains("Too short.", "value=\"typed-name\"")
        .doesNotContain("typed-secret");
  }

  @Test
  void timesAreInTheBrowsersZoneWhenItNamesAKnownOne() {
    Timestamp noon = Timestamps.fromSeconds(Instant.parse("2025-07-01T12:00:00Z").getEpochSecond());

    assertThat(request("/", "a=b; zone=Asia/Tokyo").minute(noon)).isEqualTo("1 Jul 2025, 21:00");
    assertThat(FormValues.time("2025-07-01T21:00", ZoneId.of("Asia/Tokyo"))).contains(noon);
    assertThat(request("/", "zone=Nowhere/Else").zone()).isEqualTo(ZoneId.systemDefault());
  }

  private static PageRequest request(String target, String cookie) {
    return PageRequest.of(new GetRequest(target, cookie));
  }

  private record GetRequest(String target, String cookie) implements Request {
    @Override
    public String method() {
      return "GET";
    }

    @Override
    public String pathParameter(String name) {
      return "";
    }

    @Override
    public Map<String, List<String>> query() {
      return Map.of();
    }

    @Override
    public Optional<String> header(String name) {
      return Optional.of(cookie).filter(value -> name.equals("Cookie"));
    }

    @Override
    public Caller caller() {
      return Caller.newBuilder().setName(TYPED).setRole(Role.ROLE_VIEWER).build();
    }

    @Override
    public String csrfToken() {
      return "token";
    }

    @Override
    public InputStream body() {
      return InputStream.nullInputStream();
    }

    @Override
    public Form form() {
      return new Form(List.of());
    }
  }
}
