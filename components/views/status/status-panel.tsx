export default function StatusPanel() {
  return null;
}
