package org.isolume.daemon.screen;

import com.sun.jna.Platform;
import java.awt.Color;
import java.awt.Cursor;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.GraphicsDevice;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.KeyAdapter;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.isolume.daemon.meter.RunCancelledException;

/** A window without a frame, above all others. Escape cancels whatever waits on it. */
public final class MonitorWindow implements AutoCloseable {
  private static final Painter NOTHING = (graphics, width, height) -> {};
  private static final Duration STEP = Duration.ofMillis(100);
  private static final Duration OPENING = Duration.ofSeconds(5);
  private static final Duration INPUT_TIMEOUT = Duration.ofMinutes(15);

  private final GraphicsDevice device;
  private final Frame frame;
  private final Runnable stayAwake;
  private final BlockingQueue<Input> inputs = new ArrayBlockingQueue<>(256);
  private final CountDownLatch exposed = new CountDownLatch(1);
  private final AtomicBoolean pointerMoved = new AtomicBoolean();
  private volatile Rectangle watched = new Rectangle();
  private volatile Painter painter = NOTHING;
  private volatile boolean cancelled;
  private volatile boolean pointerShown = true;
  private long nextWake = System.nanoTime();

  private MonitorWindow(GraphicsDevice device, Rectangle bounds, Runnable stayAwake) {
    this.device = device;
    this.stayAwake = stayAwake;
    frame =
        new Frame("Isolume", Devices.drawable(device)) {
          @Override
          public void paint(Graphics graphics) {
            paintOn(graphics, painter);
            exposed.countDown();
          }

          @Override
          public void update(Graphics graphics) {
            paint(graphics);
          }
        };
    frame.setUndecorated(true);
    frame.setAlwaysOnTop(true);
    frame.setBackground(Color.BLACK);
    frame.setBounds(bounds);
    frame.enableInputMethods(false);
    listen();
  }

  /** Fills the monitor, takes the keyboard and hides the pointer. */
  static MonitorWindow filling(GraphicsDevice device, Runnable stayAwake) {
    MonitorWindow window =
        new MonitorWindow(device, device.getDefaultConfiguration().getBounds(), stayAwake);
    window.showPointer(false);
    window.open(
        () -> {
          window.frame.setVisible(true);
          // This covers X11's and macOS's panels. Windows would minimize it when focus moves.
          // It also moves the window to the default visual, on which AWT cannot draw at 30 bits.
          if (!Platform.isWindows()
              && device.isFullScreenSupported()
              && Devices.drawable(device).equals(device.getDefaultConfiguration())) {
            device.setFullScreenWindow(window.frame);
          }
        });
    onEventThread(window.frame::requestFocus);
    return window;
  }

  /** In the top right corner. It leaves the keyboard alone, so that typing cannot answer it. */
  static MonitorWindow notice(GraphicsDevice device, int width, int height) {
    Rectangle monitor = device.getDefaultConfiguration().getBounds();
    int margin = 40;
    int left = monitor.x + Math.max(0, monitor.width - width - margin);
    MonitorWindow window =
        new MonitorWindow(device, new Rectangle(left, monitor.y + margin, width, height), () -> {});
    window.frame.setAutoRequestFocus(false);
    window.open(() -> window.frame.setVisible(true));
    return window;
  }

  /** In the bottom right corner. It never takes the keyboard, and is not in the task bar. */
  static MonitorWindow banner(GraphicsDevice device, int width, int height) {
    Rectangle monitor = device.getDefaultConfiguration().getBounds();
    int left = monitor.x + Math.max(0, monitor.width - width - 20);
    int top = monitor.y + Math.max(0, monitor.height - height - 60);
    MonitorWindow window =
        new MonitorWindow(device, new Rectangle(left, top, width, height), () -> {});
    window.frame.setType(Window.Type.POPUP);
    window.frame.setFocusableWindowState(false);
    window.open(() -> window.frame.setVisible(true));
    return window;
  }

  /** In device pixels. */
  public int width() {
    return (int) Math.round(frame.getWidth() * scale());
  }

  public int height() {
    return (int) Math.round(frame.getHeight() * scale());
  }

  /** Returns once it is drawn. */
  public void draw(Painter next) {
    draw(next, next);
  }

  /** Draws over a picture that is showing already, and so leaves the rest of it undisturbed. */
  void drawOver(Painter showing, Painter above) {
    draw(showing.under(above), above);
  }

  private void draw(Painter whole, Painter now) {
    requireNotCancelled();
    painter = whole;
    onEventThread(
        () -> {
          Graphics graphics = frame.getGraphics();
          if (graphics != null) {
            paintOn(graphics, now);
            graphics.dispose();
          }
          frame.getToolkit().sync();
        });
  }

  public void showPointer(boolean visible) {
    pointerShown = visible;
    BufferedImage nothing = new BufferedImage(1, 1, BufferedImage.TYPE_INT_ARGB);
    frame.setCursor(
        visible
            ? Cursor.getDefaultCursor()
            : frame.getToolkit().createCustomCursor(nothing, new Point(), "none"));
  }

  /** The next key or click, or nothing when the time has passed. */
  public Optional<Input> next(Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    Input input = null;
    do {
      requireNotCancelled();
      if (System.nanoTime() - nextWake >= 0) {
        nextWake = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
        stayAwake.run();
      }
      try {
        input =
            inputs.poll(
                Math.min(STEP.toNanos(), deadline - System.nanoTime()), TimeUnit.NANOSECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        cancel();
      }
    } while (input == null && System.nanoTime() - deadline < 0);
    requireNotCancelled();
    return Optional.ofNullable(input);
  }

  /**
   * Waits for the next key or click, with a timeout, so that an abandoned window frees the screen.
   */
  public Input await() {
    return next(INPUT_TIMEOUT)
        .orElseThrow(
            () ->
                new ScreenException(
                    "Nobody answered for " + INPUT_TIMEOUT.toMinutes() + " minutes."));
  }

  /** Discards pending input, so that what was typed before a question does not answer it. */
  public void discardInput() {
    inputs.clear();
  }

  /** Cancels as Escape does, from any thread. */
  public void cancel() {
    cancelled = true;
  }

  @Override
  public void close() {
    cancel();
    if (frame.equals(device.getFullScreenWindow())) {
      device.setFullScreenWindow(null);
    }
    frame.dispose();
    // AWT remembers its last window, which must not keep a whole pattern in memory.
    painter = NOTHING;
  }

  /** Adds an input as if it had been made in the window. */
  void post(Input input) {
    inputs.offer(input);
  }

  /** Starts watching an area for the pointer. */
  void watch(Rectangle area) {
    if (pointerShown && !area.equals(watched)) {
      showPointer(false);
    }
    watched = area;
    pointerMoved.set(false);
  }

  /** Whether the pointer has moved in that area since this was last asked. */
  boolean pointerCrossed() {
    return pointerMoved.getAndSet(false);
  }

  void raise() {
    onEventThread(frame::toFront);
    draw(painter);
  }

  private void open(Runnable showing) {
    onEventThread(showing);
    try {
      if (!exposed.await(OPENING.toMillis(), TimeUnit.MILLISECONDS)) {
        frame.toFront();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      cancel();
    }
  }

  private void listen() {
    frame.addKeyListener(
        new KeyAdapter() {
          @Override
          public void keyPressed(KeyEvent event) {
            if (event.getKeyCode() == KeyEvent.VK_ESCAPE) {
              cancel();
            } else if (event.getKeyCode() == KeyEvent.VK_UP && !watched.isEmpty()) {
              post(new Input.Typed(Input.Typed.UP));
            }
          }

          @Override
          public void keyTyped(KeyEvent event) {
            inputs.offer(new Input.Typed(event.getKeyChar()));
          }
        });
    MouseAdapter mouse =
        new MouseAdapter() {
          @Override
          public void mousePressed(MouseEvent event) {
            frame.requestFocus();
            inputs.offer(
                new Input.Click((int) (event.getX() * scale()), (int) (event.getY() * scale())));
          }

          @Override
          public void mouseMoved(MouseEvent event) {
            boolean onPatch = watched.contains(event.getX() * scale(), event.getY() * scale());
            if (onPatch) {
              pointerMoved.set(true);
            }
            // The pointer is needed for the buttons, and must never be seen by the meter.
            if (!watched.isEmpty() && onPatch == pointerShown) {
              showPointer(!onPatch);
            }
          }
        };
    frame.addMouseListener(mouse);
    frame.addMouseMotionListener(mouse);
    frame.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            cancel();
          }
        });
  }

  private void paintOn(Graphics graphics, Painter picture) {
    Graphics2D pixels = (Graphics2D) graphics.create();
    pixels.setTransform(new AffineTransform());
    picture.paint(pixels, width(), height());
    pixels.dispose();
  }

  private double scale() {
    return device.getDefaultConfiguration().getDefaultTransform().getScaleX();
  }

  private void requireNotCancelled() {
    if (cancelled) {
      throw new RunCancelledException();
    }
  }

  private static void onEventThread(Runnable work) {
    try {
      EventQueue.invokeAndWait(work);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunCancelledException();
    } catch (InvocationTargetException e) {
      throw new ScreenException("The window could not be drawn: " + e.getCause(), e);
    }
  }
}
