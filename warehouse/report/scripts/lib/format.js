// Numbers and dates as text. A missing value is a dash, never a zero.

const DASH = "–";

function orDash(format) {
  return (value) => (value == null ? DASH : format(value));
}

function fixed(digits, signDisplay = "negative") {
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay };
  const { format } = new Intl.NumberFormat("en-US", options);
  return orDash((value) => format(value).replace("-", "−"));
}

function scaled(format, suffix) {
  return orDash((value) => format(100 * value) + suffix);
}

function dollars(signDisplay) {
  const { format } = new Intl.NumberFormat("en-US", {
    style: "currency",
    currency: "USD",
    notation: "compact",
    signDisplay,
    minimumSignificantDigits: 3,
    maximumSignificantDigits: 3,
  });
  const units = { K: "k", M: "m", B: "bn", T: "tn" };
  return orDash((value) =>
    value === 0
      ? "$0"
      : format(value)
          .replace("-", "−")
          .replace(/[KMBT]/, (unit) => units[unit]),
  );
}

const count = fixed(0);
const decimal = fixed(2);
const percent = scaled(fixed(1), "%");
const wholePercent = scaled(fixed(0), "%");
const rate = scaled(fixed(2), "%");
const points = scaled(fixed(1, "exceptZero"), " pts");
const money = dollars("negative");
const moneyChange = dollars("exceptZero");
const verbatim = orDash(String);

/** A simulation cannot tell a small chance from none. */
const chance = orDash((p) => (p < 0.005 ? "<1%" : p >= 0.995 ? ">99%" : wholePercent(p)));

/** For columns of mixed units, such as coefficients. */
const significant = orDash((value) => {
  const size = Math.abs(value);
  if (size > 0 && size < 1e-5) return value.toExponential(2).replaceAll("-", "−");
  return fixed(size ? Math.max(0, 3 - Math.floor(Math.log10(size)) - (size < 1)) : 0)(value);
});

const day = orDash((text) =>
  new Date(text.slice(0, 10)).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" }),
);

function counted(number, noun) {
  return `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** [2001, 2002, 2003, 2007] as "2001–2003, 2007". */
function yearRuns(years) {
  const known = years.filter((year) => year != null);
  const ends = known.filter((year) => !known.includes(year + 1));
  const starts = known.filter((year) => !known.includes(year - 1));
  return starts.map((start, i) => span(start, ends[i])).join(", ") || DASH;
}

function span(first, last) {
  return first === last ? verbatim(first) : `${first}–${last}`;
}

/** The parts that apply, as one text. */
function phrases(parts, separator = " ") {
  return parts.filter(Boolean).join(separator);
}
