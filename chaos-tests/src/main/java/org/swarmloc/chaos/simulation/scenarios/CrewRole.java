package org.swarmloc.chaos.simulation.scenarios;

import java.util.Locale;

/** The twelve places in a crew, in the order in which they are filled. */
enum CrewRole {
  LADDER_SEARCH("Ladder", "search", Kit.TAG),
  LADDER_LEAD("Ladder", "lead", Kit.BOOT_AND_GNSS),
  LADDER_DOOR("Ladder", "door", Kit.BOOT),
  ENGINE_LEAD("Engine", "lead", Kit.BOOT_AND_GNSS),
  ENGINE_NOZZLE("Engine", "nozzle", Kit.TAG),
  ENGINE_BACKUP("Engine", "backup", Kit.TAG),
  SCOUT_ROBOT("Scout", "robot", Kit.ROBOT),
  COMMAND_CHIEF("Command", "chief", Kit.GNSS),
  COMMAND_ENTRY("Command", "entry", Kit.TAG),
  RESCUE_LEAD("Rescue", "lead", Kit.BOOT_AND_GNSS),
  RESCUE_MEDIC("Rescue", "medic", Kit.TAG),
  RESCUE_TOOLS("Rescue", "tools", Kit.TAG);

  /** What is carried besides the ranging tag that everyone has. */
  enum Kit {
    TAG,
    GNSS,
    BOOT,
    BOOT_AND_GNSS,
    ROBOT
  }

  private final String unit;
  private final String duty;
  final Kit kit;

  CrewRole(String unit, String duty, Kit kit) {
    this.unit = unit;
    this.duty = duty;
    this.kit = kit;
  }

  /** Such as "Engine 1". */
  String team(int crew) {
    return unit + " " + crew;
  }

  /** Such as "Engine 1 lead". */
  String title(int crew) {
    return team(crew) + " " + duty;
  }

  /** Such as "e1-lead". */
  String id(int crew) {
    return unit.substring(0, 1).toLowerCase(Locale.ROOT) + crew + "-" + duty;
  }
}
