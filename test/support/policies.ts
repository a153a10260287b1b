// A small policy for tests of expiry.

/** `/secret` holds `text`, and root may use it in every way during ticks 0 to 9. */
export const secretPolicy = (text = "secret") => `
[objects."/secret"]
interval = [0, 10]
text = "${text}"

[[grants]]
subject = "root"
object = "/secret"
modes = "rwx"
to = "within"
ts = "any"
so = "any"
`;
