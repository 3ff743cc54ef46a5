/** Says what the run is doing, on standard error, so that standard output holds only the report. */
export function progress(message: string): void {
  console.error(`[${process.uptime().toFixed(0).padStart(4)} s] ${message}`);
}
