package org.swarmloc.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Hocon;
import org.swarmloc.protocol.text.Ids;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Gives each option that is not on the command line its value from the environment, or else from
 * the HOCON file named by {@code --config}. So {@code --view-token} is also {@code
 * SWARMLOC_VIEW_TOKEN} and {@code view-token}.
 */
final class OutsideSettings {
  private static final String FILE_OPTION = "config";
  private static final Pattern INCLUDE = Pattern.compile("(?m)(^|[{,])\\s*include\\s");

  private final Supplier<?> blankCommand;

  /** The options that have no value yet, by their names without the dashes. */
  private final Map<String, OptionSpec> unset = new TreeMap<>();

  private final Map<String, OptionSpec> all = new TreeMap<>();

  private OutsideSettings(CommandSpec command, Supplier<?> blankCommand) {
    this.blankCommand = blankCommand;
    for (OptionSpec option : command.options()) {
      if (!option.usageHelp() && !option.versionHelp()) {
        String name = option.longestName().substring(2);
        all.put(name, option);
        if (!command.commandLine().getParseResult().hasMatchedOption(option)) {
          unset.put(name, option);
        }
      }
    }
  }

  static void apply(CommandSpec command, Supplier<?> blankCommand, Map<String, String> variables) {
    var settings = new OutsideSettings(command, blankCommand);
    settings.readEnvironment(variables);
    Path file = command.findOption(FILE_OPTION).getValue();
    if (file != null) {
      settings.readFile(file);
    }
  }

  private void readEnvironment(Map<String, String> variables) {
    all.forEach(
        (name, option) -> {
          String variable = "SWARMLOC_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
          String value = variables.getOrDefault(variable, "");
          if (!value.isEmpty()) {
            set(
                name,
                variable,
                List.of(option.isMultiValue() ? value.split("\\s*,\\s*") : new String[] {value}));
          }
        });
  }

  private void readFile(Path file) {
    for (var entry : parse(file).root().entrySet()) {
      ConfigValue value = entry.getValue();
      String place = file + ":" + value.origin().lineNumber();
      OptionSpec option = all.get(entry.getKey());
      if (option == null || entry.getKey().equals(FILE_OPTION)) {
        throw new BadInputException(
            place,
            "unknown setting "
                + Ids.quote(entry.getKey())
                + "; each is named as its flag is, without the dashes");
      }
      Object given = value.unwrapped();
      if (value instanceof ConfigObject || (given instanceof List && !option.isMultiValue())) {
        throw new BadInputException(place, entry.getKey() + " must be a single value");
      }
      if (given != null) {
        List<?> values = given instanceof List<?> list ? list : List.of(text(value));
        try {
          set(entry.getKey(), place, values.stream().map(it -> spell(it, option, file)).toList());
        } catch (InvalidPathException e) {
          throw new BadInputException(place, entry.getKey() + " is not the name of a file", e);
        }
      }
    }
  }

  /** As it was written: a token such as 007 is not the number 7. */
  private static String text(ConfigValue value) {
    return value.atKey("value").getString("value");
  }

  /** A path in the file starts from the file's folder. */
  private static String spell(Object value, OptionSpec option, Path file) {
    return option.type() == Path.class
        ? file.resolveSibling(value.toString()).toString()
        : String.valueOf(value);
  }

  private static Config parse(Path file) {
    String text = Hocon.read(file);
    if (INCLUDE.matcher(text).find()) {
      // HOCON passes over an include that it cannot find, and the tokens might be in it.
      throw new BadInputException(file.toString(), "include is not read; keep to one file");
    }
    try {
      return Hocon.parse(file.toString(), text, it -> ConfigFactory.parseString(it).resolve());
    } catch (ConfigException e) {
      // The parser's message quotes the text, which may be a token.
      String cause =
          e instanceof ConfigException.UnresolvedSubstitution
              ? "a ${…} names nothing in the file or the environment"
              : "not valid HOCON; put a value with characters such as : $ # or \\ in double quotes";
      int line = e.origin() == null ? -1 : e.origin().lineNumber();
      throw new BadInputException(line < 0 ? file.toString() : file + ":" + line, cause, e);
    }
  }

  /** A blank command parses the values, so that they are held to the rules of the flag. */
  private void set(String name, String place, List<String> values) {
    OptionSpec option = unset.remove(name);
    if (option == null) {
      return;
    }
    var blank = new CommandLine(blankCommand.get()).setExpandAtFiles(false);
    try {
      blank.parseArgs(
          values.stream().map(value -> "--" + name + "=" + value).toArray(String[]::new));
    } catch (ParameterException e) {
      throw new BadInputException(place, String.valueOf(e.getMessage()), e);
    }
    option.setValue(blank.getCommandSpec().findOption(name).getValue());
  }
}
