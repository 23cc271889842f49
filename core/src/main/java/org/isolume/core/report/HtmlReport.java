package org.isolume.core.report;

import java.util.Base64;
import java.util.List;
import java.util.Locale;

/** Lays a report out as one HTML page that loads nothing and runs no script. */
public final class HtmlReport {
  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
       content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
      <style>
      body{font:15px/1.45 system-ui,Arial,sans-serif;color:#1c2329;background:#fff;
       max-width:54rem;margin:2rem auto;padding:0 1rem;overflow-wrap:break-word}
      h1{font-size:1.6rem;margin:0}h1+p{color:#56616b;margin:.2rem 0 1rem}
      h2{font-size:1.15rem;margin:1.8rem 0 .5rem;break-after:avoid}
      .banner{border-left:6px solid;background:#f1f3f5;padding:.7rem 1rem;margin:1rem 0}
      .banner strong{display:block;font-size:1.7rem}.banner span{color:#1c2329}
      .good{color:#17683a}.caution{color:#855700}.bad{color:#b3261e}
      .banner.good{background:#e8f5ec}.banner.caution{background:#fdf3dc}
      .banner.bad{background:#fbe9e7}
      table{border-collapse:collapse;width:100%;margin:.6rem 0;font-size:.92em;
       font-variant-numeric:tabular-nums}
      th,td{text-align:left;vertical-align:top;padding:.25rem .8rem .25rem 0;
       border-bottom:1px solid #dde1e5}
      thead th{border-color:#66707a}tbody th{font-weight:400;color:#56616b;width:32%}
      td[class]{font-weight:600}svg,img{display:block;max-width:100%;margin:1rem 0}
      svg,img,tr{break-inside:avoid}
      </style>
      """;

  private final StringBuilder html = new StringBuilder();

  private HtmlReport() {}

  public static String render(Report report) {
    HtmlReport page = new HtmlReport();
    page.html.append(HEAD);
    page.element("title", report.title());
    page.html.append("</head><body>\n");
    page.element("h1", report.title());
    page.element("p", report.subtitle());
    report.blocks().forEach(page::add);
    return page.html.append("</body></html>\n").toString();
  }

  /** The blocks alone, for a page with its own title and style. */
  public static String body(Report report) {
    HtmlReport page = new HtmlReport();
    report.blocks().forEach(page::add);
    return page.html.toString();
  }

  /** Makes text safe inside an element or a quoted attribute. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  private void add(Block block) {
    if (block instanceof Block.Banner banner) {
      html.append("<div class=\"banner " + style(banner.tone()) + "\">");
      element("strong", banner.headline());
      element("span", banner.detail());
      html.append("</div>");
    } else if (block instanceof Block.Heading heading) {
      element("h2", heading.text());
    } else if (block instanceof Block.Paragraph paragraph) {
      element("p", paragraph.text());
    } else if (block instanceof Block.Notes notes) {
      html.append("<ul>");
      notes.items().forEach(item -> element("li", item));
      html.append("</ul>");
    } else if (block instanceof Block.Facts facts) {
      facts(facts.facts());
    } else if (block instanceof Block.Table table) {
      table(table);
    } else if (block instanceof Block.Picture picture) {
      html.append("<img alt=\"" + escape(picture.description()) + "\" src=\"data:image/png;base64,")
          .append(Base64.getEncoder().encodeToString(picture.png()))
          .append("\">");
    } else {
      html.append(SvgPlot.render((Plot) block));
    }
    html.append('\n');
  }

  private void facts(List<Block.Fact> facts) {
    html.append("<table><tbody>");
    for (Block.Fact fact : facts) {
      html.append("<tr>");
      element("th", fact.name());
      element("td", fact.value());
      html.append("</tr>\n");
    }
    html.append("</tbody></table>");
  }

  private void table(Block.Table table) {
    html.append("<table><thead><tr>");
    table.header().forEach(name -> element("th", name));
    html.append("</tr></thead><tbody>\n");
    for (Block.Row row : table.rows()) {
      html.append("<tr>");
      for (int i = 0; i < row.cells().size(); i++) {
        boolean toned = i == row.cells().size() - 1 && row.tone() != Block.Tone.PLAIN;
        html.append(toned ? "<td class=\"" + style(row.tone()) + "\">" : "<td>")
            .append(escape(row.cells().get(i)))
            .append("</td>");
      }
      html.append("</tr>\n");
    }
    html.append("</tbody></table>");
  }

  private void element(String name, String text) {
    html.append('<').append(name).append('>').append(escape(text));
    html.append("</").append(name).append('>');
  }

  private static String style(Block.Tone tone) {
    return tone.name().toLowerCase(Locale.ROOT);
  }
}
