package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.EstimateSchema;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A program written against release 1 keeps working. Never edit the frozen list to pass this. */
public class PublicSurfaceTest {
  @Test
  void nothingThatRelease1OfferedIsGoneAndNothingMoreIsDemanded() throws Exception {
    List<String> released = Files.readAllLines(Path.of("src/test/resources/release-1/api.txt"));
    assertThat(released)
        .contains(
            "java org.swarmloc.estimators.Filter demands com.google.protobuf.ByteString save()",
            "proto swarmloc.v1.Estimate.x = 3, double",
            "command swarmloc replay --site VALUE",
            "route GET /api/v1/nodes");
    assertThat(PublicSurface.breaks(released, PublicSurface.ofThisCheckout().facts())).isEmpty();
  }

  public interface Before {
    double height();

    default void rest() {}
  }

  public interface After {
    float height();

    default void rest() {}

    default void harmless() {}
  }

  @Test
  void aChangedMethodIsABreakAndANewDefaultMethodIsNot() {
    var after =
        new PublicSurface()
            .addType(After.class).facts().stream().map(it -> it.replace("After", "Before"));
    String name = "java " + Before.class.getName();
    assertThat(
            PublicSurface.breaks(new PublicSurface().addType(Before.class).facts(), after.toList()))
        .containsExactly(
            "gone: " + name + " has double height()", "new: " + name + " demands float height()");
  }

  @Test
  void aRenumberedFieldIsABreak() throws Exception {
    FileDescriptor before = EstimateSchema.getDescriptor();
    var after = before.toProto().toBuilder();
    after.getMessageTypeBuilder(0).getFieldBuilder(0).setNumber(999);
    var imports = before.getDependencies().toArray(FileDescriptor[]::new);
    assertThat(
            breaks(
                new PublicSurface().addSchema(before),
                new PublicSurface().addSchema(FileDescriptor.buildFrom(after.build(), imports))))
        .containsExactly("gone: proto swarmloc.v1.Estimate.time = 1, double");
  }

  @Test
  void aRenamedFlagAndANewRequiredFlagAreBreaks() {
    var before = CommandSpec.create().name("go").addOption(OptionSpec.builder("--a").build());
    var after =
        CommandSpec.create().name("go").addOption(OptionSpec.builder("--b").required(true).build());
    assertThat(
            breaks(new PublicSurface().addCommand(before), new PublicSurface().addCommand(after)))
        .containsExactly("gone: command go --a", "new: command go demands --b");
  }

  @Test
  void aMovedRouteAndARetypedPropertyAreBreaks() throws Exception {
    String document =
        """
        {"paths": {"/a": {"get": {}}},
         "components": {"schemas": {"Node": {"properties": {"x": {"type": "number"}}}}}}
        """;
    var json = new ObjectMapper();
    var moved = document.replace("/a", "/b").replace("number", "string");
    assertThat(
            breaks(
                new PublicSurface().addRoutes(json.readTree(document)),
                new PublicSurface().addRoutes(json.readTree(moved))))
        .containsExactly("gone: json Node.x is number", "gone: route GET /a");
  }

  private static List<String> breaks(PublicSurface before, PublicSurface after) {
    return PublicSurface.breaks(before.facts(), after.facts());
  }
}
