package org.isolume.cli.desk;

import com.formdev.flatlaf.FlatClientProperties;
import com.formdev.flatlaf.FlatDarkLaf;
import com.formdev.flatlaf.FlatLaf;
import com.formdev.flatlaf.FlatSystemProperties;
import com.formdev.flatlaf.util.UIScale;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.BoxLayout;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import javax.swing.text.DefaultCaret;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** The window's look, which is dim enough for a reading room, and the parts of its pages. */
final class Widgets {
  static final Color GOOD = new Color(0x78B87C);
  static final Color DOUBT = new Color(0xD0A650);
  static final Color BAD = new Color(0xE08880);
  static final Color QUIET = new Color(0x929292);

  private static final String NO_HTML = "html.disable";

  private Widgets() {}

  static void installLook() {
    // Its library would be unpacked into the temporary folder, from which AppLocker loads none.
    System.setProperty(FlatSystemProperties.USE_NATIVE_LIBRARY, "false");
    FlatLaf.setGlobalExtraDefaults(
        Map.of(
            "@background",
            "#191a1c",
            "@foreground",
            "#b8b8b8",
            "@accentColor",
            "#3a6ea5",
            "defaultFont",
            "15",
            "Button.arc",
            "8",
            "Button.margin",
            "6,14,6,14",
            "Button.defaultButtonFollowsFocus",
            "true",
            "Button.default.background",
            "$Button.background",
            "Component.focusWidth",
            "2",
            "Component.hideMnemonics",
            "false"));
    FlatDarkLaf.setup();
    // The system's own title bar may be white.
    JFrame.setDefaultLookAndFeelDecorated(true);
    JDialog.setDefaultLookAndFeelDecorated(true);
  }

  /** Plain text that wraps. */
  static JTextArea text(String words) {
    JTextArea text = new JTextArea();
    ((DefaultCaret) text.getCaret()).setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
    text.setText(words);
    text.setEditable(false);
    text.setFocusable(false);
    text.setOpaque(false);
    text.setLineWrap(true);
    text.setWrapStyleWord(true);
    text.setBorder(BorderFactory.createEmptyBorder());
    return text;
  }

  static JTextArea text(String words, Color color) {
    JTextArea text = text(words);
    text.setForeground(color);
    return text;
  }

  static JTextArea heading(String words, int larger) {
    return styled(text(words), "font: bold +" + larger);
  }

  static JLabel label(String words) {
    JLabel label = new JLabel();
    label.putClientProperty(NO_HTML, true);
    label.setText(words);
    return label;
  }

  /** A button. An ampersand in its label marks the letter that Alt presses it with. */
  static JButton button(String label, Runnable action) {
    JButton button = new JButton(label.replace("&", ""));
    if (label.contains("&")) {
      button.setMnemonic(label.charAt(label.indexOf('&') + 1));
    }
    button.addActionListener(event -> action.run());
    return button;
  }

  /** Marks the button that the user most likely wants. */
  static JButton suggested(JButton button) {
    return styled(button, "background: #32557d; default.background: #32557d; font: bold");
  }

  static <T> JComboBox<T> choice(List<T> items, Function<T, String> title) {
    JComboBox<T> box = new JComboBox<>();
    items.forEach(box::addItem);
    JLabel label = label("");
    label.setOpaque(true);
    box.setRenderer(
        (list, item, index, selected, focused) -> {
          label.setText(item == null ? " " : title.apply(item));
          label.setBackground(selected ? list.getSelectionBackground() : list.getBackground());
          return label;
        });
    box.setMaximumRowCount(14);
    return box;
  }

  static JPanel row(JComponent... parts) {
    JPanel row = new JPanel();
    row.setLayout(new BoxLayout(row, BoxLayout.X_AXIS));
    row.setOpaque(false);
    for (JComponent part : parts) {
      if (row.getComponentCount() > 0) {
        row.add(Box.createHorizontalStrut(UIScale.scale(8)));
      }
      row.add(part);
    }
    return row;
  }

  /** An input with its label at the left, which a screen reader also takes for its name. */
  static JPanel field(String name, JComponent input, JComponent... after) {
    JLabel label = label(name);
    label.setLabelFor(input);
    label.setPreferredSize(UIScale.scale(new Dimension(190, 20)));
    JPanel field = new JPanel(new BorderLayout());
    field.setOpaque(false);
    field.add(label, BorderLayout.WEST);
    field.add(row(Stream.concat(Stream.of(input), Stream.of(after)).toArray(JComponent[]::new)));
    return field;
  }

  static JTextField input(String text, String hint) {
    JTextField input = new JTextField(text);
    input.putClientProperty(FlatClientProperties.PLACEHOLDER_TEXT, hint);
    return input;
  }

  static ColumnPanel card() {
    ColumnPanel card = styled(new ColumnPanel(14), "background: #232528; arc: 12");
    card.setOpaque(true);
    return card;
  }

  static <T extends JComponent> T styled(T part, String style) {
    part.putClientProperty(FlatClientProperties.STYLE, style);
    return part;
  }

  /** The number in an input, with a point or a comma for its decimals. */
  static double number(JTextField input, String what) {
    String typed = input.getText().strip();
    // 1,234 could be a thousand and more.
    if (!typed.matches("\\d{1,6}([.,]\\d+)?|[.,]\\d+") || typed.matches("[1-9]\\d*,\\d{3}")) {
      input.requestFocusInWindow();
      throw new BadInputException(
          "Type "
              + what
              + " as a number, such as 2.5"
              + (typed.isEmpty() ? "." : ", not " + Text.quote(typed) + "."));
    }
    return Double.parseDouble(typed.replace(',', '.'));
  }
}
