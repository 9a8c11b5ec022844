import { Component, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/basics/errors';

/** A fault in drawing must not leave a blank window, or look as if the recording had failed. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { message: string | null }> {
  override state: { message: string | null } = { message: null };

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.message === null) return this.props.children;
    return (
      <div className="empty-state stack" role="alert">
        <h2>This view could not be drawn</h2>
        <p>Any recording carries on unharmed. The cause was: {this.state.message}</p>
        <button className="primary" onClick={() => this.setState({ message: null })}>
          Try again
        </button>
      </div>
    );
  }
}
