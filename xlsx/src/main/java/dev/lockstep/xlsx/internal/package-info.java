/**
 * Reads Excel workbooks. {@code XlsxFormat} is found as a service. {@code SheetText} spells one
 * sheet as CSV, so that titles, units, totals and types are found as they are in the sheet's
 * export.
 */
package dev.lockstep.xlsx.internal;
