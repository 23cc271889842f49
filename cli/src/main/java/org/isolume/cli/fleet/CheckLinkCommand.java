package org.isolume.cli.fleet;

import java.util.Locale;
import org.isolume.core.report.Block;
import org.isolume.v1.CheckLink;
import org.isolume.v1.CheckLinksGrpc;
import org.isolume.v1.CreateCheckLinkRequest;
import org.isolume.v1.ListCheckLinksRequest;
import org.isolume.v1.RevokeCheckLinkRequest;
import org.isolume.v1.TimeRange;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet check-link}. */
@Command(
    name = "check-link",
    description = "Links to a visual check in a browser, for readers with no meter and no account.")
final class CheckLinkCommand {
  /** What the targets are drawn in. */
  enum Palette {
    GRAYS,
    STAINS
  }

  @Command(name = "add", description = "Make a link for one display.")
  int add(
      @Parameters(paramLabel = "DISPLAY", description = FleetCommand.DISPLAY) String display,
      @Option(
              names = "--reader",
              paramLabel = "NAME",
              required = true,
              description = "Who it is for.")
          String reader,
      @Option(
              names = "--colors",
              paramLabel = "KIND",
              description =
                  "grays or stains (H&E). Without it, stains for pathology and grays for any other use.")
          @Nullable Palette colors,
      @Option(
              names = "--hours",
              paramLabel = "N",
              defaultValue = "72",
              description = "How long it lasts. The default is 72.")
          int hours,
      @Option(
              names = "--address",
              paramLabel = "URL",
              defaultValue = "",
              description =
                  "The dashboard's address as the reader reaches it, if that is not the server's --public-url.")
          String address,
      @Mixin FleetCall call) {
    CreateCheckLinkRequest.Builder request =
        CreateCheckLinkRequest.newBuilder().setReader(reader).setHours(hours);
    if (colors != null) {
      request.setColors(CheckLink.Colors.valueOf(colors.name()));
    }
    return call.run(
        client ->
            links(client).createCheckLink(request.setDisplayId(client.displayId(display)).build()),
        made ->
            (address.isEmpty() && !made.getUrl().isEmpty()
                    ? made.getUrl()
                    : address.replaceFirst("/+$", "") + made.getPath())
                + "\n"
                + (address.isEmpty() && made.getUrl().isEmpty()
                    ? "Put the dashboard's address before it. "
                    : "")
                + "It is shown only now, and lasts until "
                + expiry(made.getLink())
                + ".");
  }

  @Command(name = "list", description = "List a display's links, newest first.")
  int list(
      @Parameters(paramLabel = "DISPLAY", description = FleetCommand.DISPLAY) String display,
      @Mixin FleetCall call) {
    return call.run(
        client ->
            links(client)
                .listCheckLinks(
                    ListCheckLinksRequest.newBuilder()
                        .setDisplayId(client.displayId(display))
                        .build()),
        reply ->
            Wording.table(
                reply.getLinksList(),
                link ->
                    Block.Row.of(
                        link.getId(),
                        link.getReader(),
                        expiry(link),
                        Integer.toString(link.getAttempts()),
                        status(link)),
                "ID",
                "Reader",
                "Expires",
                "Attempts",
                "Status"));
  }

  @Command(name = "revoke", description = "End a link before its time.")
  int revoke(
      @Parameters(index = "0", paramLabel = "DISPLAY", description = FleetCommand.DISPLAY)
          String display,
      @Parameters(
              index = "1",
              paramLabel = "ID",
              description = "From 'isolume fleet check-link list'.")
          String id,
      @Mixin FleetCall call) {
    return call.run(
        client ->
            links(client)
                .revokeCheckLink(
                    RevokeCheckLinkRequest.newBuilder()
                        .setDisplayId(client.displayId(display))
                        .setLink(id)
                        .build()),
        link -> "The link no longer works. Its status is " + status(link) + ".");
  }

  private static CheckLinksGrpc.CheckLinksBlockingStub links(FleetClient client) {
    return CheckLinksGrpc.newBlockingStub(client.channel());
  }

  private static String expiry(CheckLink link) {
    return Wording.when(link.getExpiresAt(), TimeRange.getDefaultInstance());
  }

  private static String status(CheckLink link) {
    return link.getStatus().name().toLowerCase(Locale.ROOT);
  }
}
