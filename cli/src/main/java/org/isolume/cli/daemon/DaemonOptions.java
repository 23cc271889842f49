package org.isolume.cli.daemon;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isolume.cli.common.OwnProcess;
import org.isolume.daemon.config.ComputerFolder;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The flags that say which daemon is meant, and how it is configured. */
final class DaemonOptions {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description = "The configuration (default: ~/.config/isolume/daemon.conf, if it is there).")
  private @Nullable Path config;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      scope = ScopeType.INHERIT,
      description = "The daemon's folder (default: ~/.local/state/isolume).")
  private @Nullable String data;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      scope = ScopeType.INHERIT,
      description = "Any setting of the configuration, in place of the file's.")
  private Map<String, String> overrides = new LinkedHashMap<>();

  Path configFile() {
    return config == null ? ConfigFile.defaultPath() : config;
  }

  /**
   * @param panels those to emulate, in place of the configuration's
   */
  Settings settings(@Nullable String panels) {
    ConfigFile file = new ConfigFile();
    if (Files.exists(ComputerFolder.configFile())) {
      file.read(ComputerFolder.configFile());
    }
    if (config != null || Files.exists(configFile())) {
      file.read(configFile());
    }
    overrides.forEach(file::set);
    if (data != null) {
      file.set("data", data);
    }
    if (panels != null) {
      file.set("emulate", panels);
    }
    return Settings.of(file, OwnProcess.command(forCommand("desk")));
  }

  /** The arguments that run another command with these same flags. */
  List<String> forCommand(String name) {
    List<String> args = new ArrayList<>(List.of(name));
    if (config != null) {
      args.add("--config=" + config);
    }
    if (data != null) {
      args.add("--data=" + data);
    }
    overrides.forEach((setting, value) -> args.add("--set=" + setting + "=" + value));
    return args;
  }
}
