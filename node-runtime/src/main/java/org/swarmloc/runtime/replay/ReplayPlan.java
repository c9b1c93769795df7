package org.swarmloc.runtime.replay;

import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;

/**
 * Everything but the rows that decides a replay's output.
 *
 * @param lag the seconds of later rows that each estimate uses; infinite for all of them
 */
public record ReplayPlan(
    Site site, FilterFactory filter, OutputTimes grid, long seed, boolean peers, double lag) {}
