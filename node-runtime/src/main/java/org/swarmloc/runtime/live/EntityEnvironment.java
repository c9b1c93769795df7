package org.swarmloc.runtime.live;

import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.runtime.node.AnchorSummaries;

/** What all live entities on one member share. The clock gives Unix seconds. */
public record EntityEnvironment(
    Supplier<Site> site,
    FilterFactory filter,
    AnchorSummaries anchorSummaries,
    DoubleSupplier clock) {}
