package org.isolume.cli.desk;

import com.formdev.flatlaf.util.UIScale;
import java.awt.AWTError;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Graphics2D;
import java.awt.GraphicsEnvironment;
import java.awt.HeadlessException;
import java.awt.KeyboardFocusManager;
import java.awt.Rectangle;
import java.awt.Toolkit;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.JOptionPane;
import javax.swing.WindowConstants;
import org.isolume.core.BadInputException;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.store.Claim;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.v1.DaemonStatus;
import org.jspecify.annotations.Nullable;

/** The window: it shows one page at a time, and passes the daemon's status to it. */
public final class DeskWindow implements Navigator {
  private static final String LOCK = "desk-lock";

  /** A second start leaves this file, which asks the open window to come to the front. */
  private static final String RAISE = "desk-raise";

  private static final Duration POLL = Duration.ofSeconds(1);
  private static final Duration BUSY_POLL = Duration.ofMillis(150);

  private final JFrame frame = new JFrame("Isolume");
  private final DeskClient client;
  private final DeskFiles files;
  private final List<String> daemonArguments;
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile @Nullable DeskPage page;
  private @Nullable DaemonStatus status;

  private DeskWindow(DeskClient client, DeskFiles files, List<String> daemonArguments) {
    this.client = client;
    this.files = files;
    this.daemonArguments = daemonArguments;
  }

  /**
   * Shows the window until it is closed, or brings the one that is open to the front.
   *
   * @param daemonArguments start the daemon, if none is running
   */
  public static void run(Supplier<Settings> configuration, List<String> daemonArguments)
      throws InterruptedException {
    try {
      Toolkit.getDefaultToolkit().getScreenSize();
    } catch (HeadlessException | AWTError | LinkageError e) {
      throw new BadInputException(
          "There is no desktop to open the window on. 'isolume daemon --help' lists the same work as commands.",
          e);
    }
    Widgets.installLook();
    Settings settings = readOrTell(configuration);
    Optional<Claim> only = Claim.tryFor(settings.data().resolve(LOCK));
    if (only.isEmpty()) {
      DurableFiles.write(settings.data().resolve(RAISE), new byte[0]);
      return;
    }
    try (Claim held = only.get();
        DeskClient client = new DeskClient(settings)) {
      CompletableFuture.supplyAsync(
              () -> new DeskWindow(client, new DeskFiles(settings.data()), daemonArguments),
              EventQueue::invokeLater)
          .join()
          .follow(settings.data().resolve(RAISE));
    }
  }

  @Override
  public DeskClient client() {
    return client;
  }

  @Override
  public DeskFiles files() {
    return files;
  }

  @Override
  public void show(DeskPage next) {
    page = next;
    frame.getRootPane().setDefaultButton(null);
    frame.getContentPane().removeAll();
    frame.add(next.component());
    if (status != null) {
      next.update(status);
    }
    frame.validate();
    next.refresh();
    next.opened();
  }

  @Override
  public void home() {
    show(status == null ? new StoppedPage(this, daemonArguments) : new DisplaysPage(this));
  }

  /** From the Start menu there is no terminal for the message. */
  private static Settings readOrTell(Supplier<Settings> configuration) {
    try {
      return configuration.get();
    } catch (BadInputException e) {
      JOptionPane.showMessageDialog(
          null,
          "Isolume's configuration has a mistake. Tell its administrator.\n" + e.getMessage(),
          "Isolume",
          JOptionPane.ERROR_MESSAGE);
      throw e;
    }
  }

  private void follow(Path raise) throws InterruptedException {
    DeskPage showing;
    do {
      DaemonStatus now = client.status().orElse(null);
      boolean wanted = Files.exists(raise);
      if (wanted) {
        DurableFiles.delete(raise);
      }
      EventQueue.invokeLater(() -> update(now, wanted));
      showing = page;
    } while (!closed.await(
        (showing != null && showing.isBusy() ? BUSY_POLL : POLL).toMillis(),
        TimeUnit.MILLISECONDS));
  }

  private void update(@Nullable DaemonStatus now, boolean toFront) {
    status = now;
    DeskPage showing = page;
    if (showing == null) {
      open();
    } else if (now == null ? showing instanceof DisplaysPage : showing instanceof StoppedPage) {
      home();
    } else if (now != null) {
      showing.update(now);
    }
    if (toFront) {
      frame.setExtendedState(frame.getExtendedState() & ~Frame.ICONIFIED);
      frame.toFront();
    }
  }

  private void open() {
    Rectangle room = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
    frame.setSize(
        Math.min(room.width, UIScale.scale(880)), Math.min(room.height, UIScale.scale(680)));
    frame.setMinimumSize(
        new Dimension(Math.min(room.width, UIScale.scale(760)), UIScale.scale(360)));
    frame.setLocationRelativeTo(null);
    frame.setIconImage(icon());
    frame.setDefaultCloseOperation(WindowConstants.DO_NOTHING_ON_CLOSE);
    frame.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            close();
          }
        });
    KeyboardFocusManager.getCurrentKeyboardFocusManager()
        .addPropertyChangeListener(
            "permanentFocusOwner",
            change -> {
              if (change.getNewValue() instanceof JComponent part
                  && part.getParent() instanceof JComponent parent) {
                parent.scrollRectToVisible(part.getBounds());
              }
            });
    frame.setVisible(true);
    home();
  }

  private void close() {
    DeskPage showing = page;
    if (showing == null
        || !showing.isBusy()
        || JOptionPane.showConfirmDialog(
                frame,
                "Closing the window cancels the run. Close it?",
                "Isolume",
                JOptionPane.YES_NO_OPTION)
            == JOptionPane.YES_OPTION) {
      frame.dispose();
      closed.countDown();
    }
  }

  /** Four steps of gray. */
  private static BufferedImage icon() {
    BufferedImage icon = new BufferedImage(64, 64, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = icon.createGraphics();
    for (int step = 0; step < 4; step++) {
      graphics.setColor(new Color(0x323232 * (step + 1)));
      graphics.fillRect(16 * step, 0, 16, 64);
    }
    graphics.dispose();
    return icon;
  }
}
