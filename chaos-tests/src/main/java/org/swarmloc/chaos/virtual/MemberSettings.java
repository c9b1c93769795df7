package org.swarmloc.chaos.virtual;

import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;

/** What every member of a simulated cluster is started with. */
public record MemberSettings(int members, Site site, FilterFactory filter, int maxNodes) {}
