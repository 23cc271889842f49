package org.isolume.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.LocalAccess;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.AtomicFile;
import org.isolume.gateway.http.SingleUser;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * {@code isolume open}. The first to start on a data folder holds a lock there and serves. Any
 * later one only opens another page of it.
 */
@Command(
    name = "open",
    description = {
      "Open Isolume in your browser, for you alone on this computer.",
      "It needs no account, keeps its data, and runs until you choose Quit in the page."
    })
public final class OpenCommand implements Callable<Integer> {
  private static final String LOCK_FILE = "open.lock";
  private static final String ADDRESS_FILE = "open.address";
  private static final Duration LONGEST_START = Duration.ofMinutes(3);
  private static final Duration POLL = Duration.ofMillis(200);

  /** For a browser to fetch a page that it was just given, with its style. */
  private static final Duration PAGE_LOAD = Duration.ofSeconds(2);

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The data folder (default: ISOLUME_DATA, or ~/.isolume/data).")
  private @Nullable Path folder;

  @Option(names = "--no-browser", description = "Print the one-time link instead of opening it.")
  private boolean noBrowser;

  @Spec private @Nullable CommandSpec command;

  @Override
  public Integer call() throws IOException, InterruptedException {
    try {
      open();
      return ExitStatus.OK;
    } catch (RuntimeException | IOException e) {
      // A program that a menu starts has no terminal to say it in.
      if (!noBrowser && System.getenv("TERM") == null) {
        showProblem(String.valueOf(e.getMessage()));
      }
      throw e;
    }
  }

  private void open() throws IOException, InterruptedException {
    ServeOptions options = new ServeOptions();
    options.grpcPort = 0;
    if (folder != null) {
      CommandLine.populateCommand(options, "--grpc-port=0", "--data=" + folder);
    }
    Path data = options.data.madeFolder();
    closeToOthers(data);
    SingleUser user = new SingleUser(data);
    Instant deadline = Instant.now().plus(LONGEST_START);
    try (FileChannel lockFile =
        FileChannel.open(
            data.resolve(LOCK_FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      while (!tryLock(lockFile)) {
        // A process that was killed leaves its address, and its port to anybody.
        if (LocalAccess.in(data).isPresent() && Files.exists(data.resolve(ADDRESS_FILE))) {
          show(user, Files.readString(data.resolve(ADDRESS_FILE)));
          return;
        }
        if (Instant.now().isAfter(deadline)) {
          throw new BadInputException(
              "Another Isolume is starting on " + data + ", and does not answer. Stop it first.");
        }
        Thread.sleep(POLL.toMillis());
      }
      serve(options, data, user);
    }
  }

  private void serve(ServeOptions options, Path data, SingleUser user)
      throws IOException, InterruptedException {
    Path address = data.resolve(ADDRESS_FILE);
    Files.deleteIfExists(address);
    options.gateway.singleUser = user;
    try (RunningServer server = RunningServer.start(options, Map.of())) {
      Thread stop = new Thread(server::close);
      Runtime.getRuntime().addShutdownHook(stop);
      AtomicFile.write(address, server.site().toString().getBytes(UTF_8), AtomicFile.Readers.OWNER);
      out()
          .println(
              "Isolume keeps its data in " + data + ". Stop it with Quit in the page, or Ctrl+C.");
      Thread opener = new Thread(() -> showUnlessStopped(user, server.site().toString()));
      opener.setDaemon(true);
      opener.start();
      user.awaitEnd();
      opener.interrupt();
      Files.deleteIfExists(address);
      Thread.sleep(PAGE_LOAD.toMillis());
      Runtime.getRuntime().removeShutdownHook(stop);
    }
  }

  private void showUnlessStopped(SingleUser user, String site) {
    try {
      show(user, site);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Opens a new link in the browser and waits until it is used, or else prints it. */
  private void show(SingleUser user, String site) throws InterruptedException {
    String link = user.newLink();
    if (noBrowser || !openInBrowser(user, site, link)) {
      out()
          .println(
              "Open this link within "
                  + SingleUser.LINK_LIFETIME.toMinutes()
                  + " minutes. It works once: "
                  + site
                  + link);
    }
  }

  private static boolean openInBrowser(SingleUser user, String site, String link)
      throws InterruptedException {
    try (BrowserLauncher page = BrowserLauncher.leadingTo(site + link)) {
      boolean shown = page.show();
      while (shown && user.isUnused(link)) {
        Thread.sleep(POLL.toMillis());
      }
      return shown;
    } catch (IOException e) {
      return false;
    }
  }

  private static void showProblem(String problem) throws IOException, InterruptedException {
    try (BrowserLauncher page = BrowserLauncher.saying(problem)) {
      if (page.show()) {
        Thread.sleep(5 * PAGE_LOAD.toMillis());
      }
    }
  }

  /** Whoever can write in the folder can make a link, and whoever can read it has the data. */
  private static void closeToOthers(Path data) {
    try {
      if (AtomicFile.POSIX) {
        Files.setPosixFilePermissions(data, PosixFilePermissions.fromString("rwx------"));
      }
    } catch (IOException e) {
      throw new BadInputException(
          "The data folder " + data + " is not your own. Choose another with --data.", e);
    }
  }

  private static boolean tryLock(FileChannel file) throws IOException {
    try {
      FileLock lock = file.tryLock();
      return lock != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private PrintWriter out() {
    return Objects.requireNonNull(command).commandLine().getOut();
  }
}
