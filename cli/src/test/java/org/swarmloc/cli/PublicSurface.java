package org.swarmloc.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.swarmloc.protocol.EstimateSchema;
import org.swarmloc.protocol.EventSchema;
import org.swarmloc.protocol.ExchangeSchema;
import org.swarmloc.protocol.MeasurementSchema;
import picocli.CommandLine.Model.CommandSpec;

/**
 * All that other programs may rely on, as one fact a line. A later release may add facts and must
 * keep them all. A fact "SUBJECT demands THING" goes the other way: a released subject gains none.
 */
final class PublicSurface {
  private static final String DEMANDS = " demands ";

  private final SortedSet<String> facts = new TreeSet<>();

  /** Prints the facts of this checkout, to freeze at a release. Run it in a module's folder. */
  public static void main(String[] args) throws Exception {
    ofThisCheckout().facts().forEach(System.out::println);
  }

  static PublicSurface ofThisCheckout() throws IOException, ClassNotFoundException {
    var surface = new PublicSurface();
    try (Stream<Path> modules = Files.list(Path.of(".."))) {
      for (Path sources : modules.map(it -> it.resolve("src/main/java")).toList()) {
        if (Files.isDirectory(sources)) {
          surface.addSupportedPackages(sources);
        }
      }
    }
    Stream.of(
            MeasurementSchema.getDescriptor(),
            EstimateSchema.getDescriptor(),
            EventSchema.getDescriptor(),
            ExchangeSchema.getDescriptor())
        .forEach(surface::addSchema);
    surface.addCommand(Swarmloc.commandLine().getCommandSpec());
    try (var in = Swarmloc.class.getResourceAsStream("/org/swarmloc/gateway/routes/openapi.json")) {
      return surface.addRoutes(new ObjectMapper().readTree(in));
    }
  }

  SortedSet<String> facts() {
    return facts;
  }

  /** Each way in which a program written against the released facts would now fail. */
  static List<String> breaks(Collection<String> releasedFacts, Collection<String> presentFacts) {
    Set<String> released = Set.copyOf(releasedFacts);
    Set<String> present = Set.copyOf(presentFacts);
    return Stream.concat(
            releasedFacts.stream()
                .filter(fact -> !fact.contains(DEMANDS) && !present.contains(fact))
                .map(fact -> "gone: " + fact),
            presentFacts.stream()
                .filter(fact -> fact.contains(DEMANDS) && !released.contains(fact))
                .filter(fact -> released.contains(fact.substring(0, fact.indexOf(DEMANDS))))
                .map(fact -> "new: " + fact))
        .toList();
  }

  private void addSupportedPackages(Path sources) throws IOException, ClassNotFoundException {
    try (Stream<Path> files = Files.walk(sources)) {
      for (Path file : files.filter(it -> it.toString().matches(".*/\\w+\\.java")).toList()) {
        Path info = file.resolveSibling("package-info.java");
        if (Files.exists(info) && Files.readString(info).matches("(?s)[/*\\s]+Supported API:.*")) {
          String name = sources.relativize(file).toString().replace(".java", "").replace('/', '.');
          addType(Class.forName(name, false, getClass().getClassLoader()));
        }
      }
    }
  }

  PublicSurface addType(Class<?> type) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return this;
    }
    String name = "java " + type.getName();
    facts.add(name);
    facts.add(name + (type.isInterface() ? " is an interface" : " is a class"));
    boolean open = !Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum();
    if (open) {
      facts.add(name + " may be extended");
    }
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()),
            Arrays.stream(type.getGenericInterfaces()))
        .filter(parent -> parent != Object.class)
        .forEach(parent -> facts.add(name + " is a " + parent.getTypeName()));
    for (var constructor : type.getConstructors()) {
      facts.add(name + " has new" + parametersOf(constructor));
    }
    for (var field : type.getFields()) {
      facts.add(name + " has " + signatureOf(field, field.getGenericType()));
    }
    for (Method method : type.getMethods()) {
      if (!method.isSynthetic()
          && method.getDeclaringClass().getName().startsWith("org.swarmloc")) {
        String signature =
            signatureOf(method, method.getGenericReturnType()) + parametersOf(method);
        facts.add(name + " has " + signature);
        if (open && Modifier.isAbstract(method.getModifiers())) {
          facts.add(name + DEMANDS + signature);
        }
      }
    }
    Arrays.stream(type.getDeclaredClasses()).forEach(this::addType);
    return this;
  }

  private static String signatureOf(Member member, Type type) {
    String prefix = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    return prefix + type.getTypeName() + " " + member.getName();
  }

  private static String parametersOf(Executable code) {
    return Arrays.stream(code.getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(joining(", ", "(", code.isVarArgs() ? "...)" : ")"))
        + Arrays.stream(code.getExceptionTypes())
            .filter(thrown -> !RuntimeException.class.isAssignableFrom(thrown))
            .map(thrown -> " throws " + thrown.getName())
            .collect(joining());
  }

  /** The generated Java classes follow from these facts. */
  PublicSurface addSchema(FileDescriptor file) {
    facts.add("proto " + file.getName() + " is in " + file.getOptions().getJavaPackage());
    file.getMessageTypes().forEach(this::addMessage);
    file.getEnumTypes().forEach(this::addEnum);
    return this;
  }

  private void addMessage(Descriptor message) {
    facts.add("proto " + message.getFullName());
    for (FieldDescriptor field : message.getFields()) {
      String type =
          switch (field.getType()) {
            case MESSAGE -> field.getMessageType().getFullName();
            case ENUM -> field.getEnumType().getFullName();
            default -> field.getType().name().toLowerCase(Locale.ROOT);
          };
      String label = field.isRepeated() ? "repeated " : field.hasPresence() ? "optional " : "";
      var oneof = field.getRealContainingOneof();
      facts.add(
          "proto %s = %d, %s%s%s"
              .formatted(
                  field.getFullName(),
                  field.getNumber(),
                  label,
                  type,
                  oneof == null ? "" : ", one of " + oneof.getName()));
    }
    message.getNestedTypes().forEach(this::addMessage);
    message.getEnumTypes().forEach(this::addEnum);
  }

  private void addEnum(EnumDescriptor type) {
    type.getValues().forEach(it -> facts.add("proto " + it.getFullName() + " = " + it.getNumber()));
  }

  PublicSurface addCommand(CommandSpec command) {
    String name = "command " + command.qualifiedName();
    facts.add(name);
    for (var option : command.options()) {
      for (String flag : option.names()) {
        facts.add(name + " " + flag + (option.arity().min() == 0 ? "" : " VALUE"));
        if (option.isMultiValue()) {
          facts.add(name + " " + flag + " may be repeated");
        }
        if (option.auxiliaryTypes()[0].isEnum()) {
          for (Object choice : option.auxiliaryTypes()[0].getEnumConstants()) {
            facts.add(name + " " + flag + " " + choice.toString().toLowerCase(Locale.ROOT));
          }
        }
      }
      if (option.required() && option.group() == null) {
        facts.add(name + DEMANDS + option.longestName());
      }
    }
    for (var argument : command.positionalParameters()) {
      String place = "argument " + (argument.index().min() + 1);
      facts.add(name + " takes " + place);
      if (argument.isMultiValue()) {
        facts.add(name + " takes more after " + place);
      }
      if (argument.arity().min() > 0) {
        facts.add(name + DEMANDS + place);
      }
    }
    command.subcommands().values().forEach(it -> addCommand(it.getCommandSpec()));
    return this;
  }

  /** Reads the OpenAPI document, which the gateway's own tests hold to the real routes. */
  PublicSurface addRoutes(JsonNode document) {
    for (var path : document.path("paths").properties()) {
      for (var method : path.getValue().properties()) {
        String name = "route " + method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey();
        addOperation(name, method.getValue(), document);
      }
    }
    for (var schema : document.at("/components/schemas").properties()) {
      addJsonSchema("json " + schema.getKey(), schema.getValue());
    }
    return this;
  }

  private void addOperation(String name, JsonNode operation, JsonNode document) {
    facts.add(name);
    for (JsonNode role : operation.at("/security/0/token")) {
      facts.add(name + DEMANDS + "the role " + role.asText());
    }
    for (JsonNode listed : operation.path("parameters")) {
      JsonNode parameter =
          listed.has("$ref") ? document.at(listed.get("$ref").asText().substring(1)) : listed;
      String place = parameter.path("in").asText() + " " + parameter.path("name").asText();
      addJsonSchema(name + " " + place, parameter.path("schema"));
      if (parameter.path("required").asBoolean()) {
        facts.add(name + DEMANDS + place);
      }
    }
    for (var body : operation.at("/requestBody/content").properties()) {
      facts.add(name + " takes " + body.getKey());
    }
    for (var response : operation.path("responses").properties()) {
      String answer = name + " answers " + response.getKey();
      facts.add(answer);
      for (var body : response.getValue().path("content").properties()) {
        addJsonSchema(answer + " " + body.getKey(), body.getValue().path("schema"));
      }
    }
  }

  private void addJsonSchema(String name, JsonNode schema) {
    facts.add(name);
    if (schema.has("$ref")) {
      facts.add(name + " is " + schema.get("$ref").asText().replaceAll(".*/", ""));
    }
    JsonNode type = schema.path("type");
    if (type.isTextual()) {
      facts.add(name + " is " + type.asText());
    }
    type.forEach(each -> facts.add(name + " is " + each.asText()));
    schema.path("enum").forEach(value -> facts.add(name + " may be " + value.asText()));
    schema.path("required").forEach(key -> facts.add(name + " always has " + key.asText()));
    for (var property : schema.path("properties").properties()) {
      addJsonSchema(name + "." + property.getKey(), property.getValue());
    }
    if (schema.has("items")) {
      addJsonSchema(name + "[]", schema.get("items"));
    }
    for (String choice : List.of("oneOf", "anyOf", "allOf")) {
      schema.path(choice).forEach(each -> addJsonSchema(name, each));
    }
  }
}
