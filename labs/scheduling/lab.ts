export default { checks: [] };
