/** Reports to download, as PDF and CSV. */
@NullMarked
package org.isolume.gateway.dashboard.report;

import org.jspecify.annotations.NullMarked;
